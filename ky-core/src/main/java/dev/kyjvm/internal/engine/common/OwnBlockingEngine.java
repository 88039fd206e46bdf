package dev.kyjvm.internal.engine.common;

/** An engine that blocks a thread for each exchange, and runs no code of the user's on it. */
public interface OwnBlockingEngine {}
