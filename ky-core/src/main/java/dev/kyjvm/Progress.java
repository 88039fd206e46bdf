package dev.kyjvm;

import java.util.Objects;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * How much of a body has been sent or received. Immutable. The numbers describe one transmission of the body, so they
 * start again if a retry sends it from its beginning.
 */
public final class Progress {
    /** Stays below 1 when it is narrowed to a float, too. */
    private static final double ALMOST_ALL = Math.nextDown(1f);

    /** Which of a call's two bodies is moving. */
    public enum Direction {
        /** The request's body, on its way to the server. */
        UPLOAD,
        /** The response's body, on its way from the server. */
        DOWNLOAD
    }

    private final Direction direction;
    private final int transmission;
    private final long transferredBytes;
    private final OptionalLong totalBytes;
    private final boolean done;

    private Progress(
            Direction direction, int transmission, long transferredBytes, OptionalLong totalBytes, boolean done) {
        this.direction = direction;
        this.transmission = transmission;
        this.transferredBytes = transferredBytes;
        this.totalBytes = totalBytes;
        this.done = done;
    }

    /** Creates a value for a test or a preview of a progress bar. With {@code done}, its {@link #fraction} is 1. */
    public static Progress of(
            Direction direction, int transmission, long transferredBytes, OptionalLong totalBytes, boolean done) {
        return new Progress(direction, transmission, transferredBytes, totalBytes, done);
    }

    /** Whether this is about the request's body or the response's. */
    public Direction direction() {
        return direction;
    }

    /**
     * The number of this transmission, counted from 1 for each direction. A retry or a redirect that moves the body
     * again starts the next one.
     */
    public int transmission() {
        return transmission;
    }

    /**
     * The bytes so far, counted on the wire and so before decompression. A resumed download starts at its offset. Bytes
     * that wait in the buffers of the engine or the socket count as sent. A streamed upload under {@code
     * compressRequest} is counted before compression, since only that length is known.
     */
    public long transferredBytes() {
        return transferredBytes;
    }

    /** The length that was announced for the body, or empty if it is unknown. */
    public OptionalLong totalBytes() {
        return totalBytes;
    }

    /**
     * The share that is done, from 0 to 1. It is 1 only once the transfer is complete. If the total is unknown, it is 0
     * until then.
     */
    public double fraction() {
        if (done) {
            return 1;
        }
        return totalBytes.isPresent()
                ? Math.min(ALMOST_ALL, (double) transferredBytes / Math.max(1, totalBytes.getAsLong()))
                : 0;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Progress that
                && direction == that.direction
                && transmission == that.transmission
                && transferredBytes == that.transferredBytes
                && totalBytes.equals(that.totalBytes)
                && done == that.done;
    }

    @Override
    public int hashCode() {
        return Objects.hash(direction, transmission, transferredBytes, totalBytes, done);
    }

    @Override
    public String toString() {
        return direction + " " + transmission + ": " + transferredBytes
                + (totalBytes.isPresent() ? " of " + totalBytes.getAsLong() : "") + " bytes" + (done ? ", done" : "");
    }
}
