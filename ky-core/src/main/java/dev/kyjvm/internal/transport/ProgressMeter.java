package dev.kyjvm.internal.transport;

import dev.kyjvm.Progress;
import dev.kyjvm.ProgressListener;
import dev.kyjvm.internal.format.bytes.ByteCollector;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.OptionalLong;

/**
 * Turns one transmission's bytes into events that each carry news. Where the end cannot be foreseen, the latest byte is
 * held back, so that the event which reaches 1 is neither empty nor a repeat.
 */
public final class ProgressMeter {
    /** Only stacked compressions yield this much without moving on the wire. */
    private static final int MOST_HELD = 1024 * 1024;

    private final List<ProgressListener> listeners;
    private final Progress.Direction direction;
    private final int transmission;
    private final OptionalLong total;
    private final boolean compressed;
    private final ByteCollector held = new ByteCollector(Integer.MAX_VALUE);
    private long reported;

    public ProgressMeter(
            List<ProgressListener> listeners,
            Progress.Direction direction,
            int transmission,
            OptionalLong total,
            boolean compressed) {
        this.listeners = listeners;
        this.direction = direction;
        this.transmission = transmission;
        this.total = total;
        this.compressed = compressed;
    }

    /** A new meter for the same transmission. */
    ProgressMeter withTotal(OptionalLong other) {
        return new ProgressMeter(listeners, direction, transmission, other, compressed);
    }

    /** The wire has reached this position, and yielded this chunk, which is left as it is. */
    public void advance(long position, ByteBuffer chunk) {
        long announced = total.orElse(-1);
        if (!compressed && position < announced) {
            report(position, chunk, false);
            return;
        }
        held.add(chunk.duplicate());
        boolean hasNews = held.size() > 1 && position - 1 > reported && position != announced;
        if (hasNews || held.size() > MOST_HELD) {
            byte[] bytes = held.take();
            held.add(ByteBuffer.wrap(bytes, bytes.length - 1, 1));
            report(position - 1, ByteBuffer.wrap(bytes, 0, bytes.length - 1), false);
        }
    }

    public void finish(long position) {
        report(position, ByteBuffer.wrap(held.take()), true);
    }

    private void report(long position, ByteBuffer chunk, boolean done) {
        reported = position;
        Progress progress = Progress.of(direction, transmission, position, total, done);
        for (ProgressListener listener : listeners) {
            listener.onProgress(progress, chunk.asReadOnlyBuffer());
        }
    }
}
