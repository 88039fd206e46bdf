package dev.kyjvm;

import java.util.Objects;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** How far one transmission of a body has come. */
public final class Progress {
    /** Stays below 1 when it is narrowed to a float, too. */
    private static final double ALMOST_ALL = Math.nextDown(1f);

    public enum Direction {
        UPLOAD,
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

    /** Makes a value, as for the test or preview of a progress bar. */
    public static Progress of(
            Direction direction, int transmission, long transferredBytes, OptionalLong totalBytes, boolean done) {
        return new Progress(direction, transmission, transferredBytes, totalBytes, done);
    }

    public Direction direction() {
        return direction;
    }

    /** Counts from 1, for each direction. A retry or redirect that moves the body again starts a new one. */
    public int transmission() {
        return transmission;
    }

    /** Bytes on the wire, so before decompression. A resumed download starts at its offset. */
    public long transferredBytes() {
        return transferredBytes;
    }

    /** The length that was announced, if any. */
    public OptionalLong totalBytes() {
        return totalBytes;
    }

    /** From 0 to 1, and 1 only at the true end. Until then it is 0 where the total is unknown. */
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
