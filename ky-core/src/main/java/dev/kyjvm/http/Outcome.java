package dev.kyjvm.http;

/** What a hook returns: a {@link Request}, a {@link Response}, or the call's {@code stop()} or {@code retry()}. */
public interface Outcome {}
