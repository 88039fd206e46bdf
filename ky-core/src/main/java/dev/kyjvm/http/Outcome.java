package dev.kyjvm.http;

/**
 * What a hook returns to say how the call goes on: a {@link Request}, a {@link Response}, or the result of the call's
 * {@code stop()} or {@code retry()}. Each hook says which of these it accepts. Do not implement this interface.
 */
public interface Outcome {}
