package dev.kyjvm.internal.read.events;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.kyjvm.ServerEvent;
import dev.kyjvm.internal.format.bytes.ByteCollector;
import dev.kyjvm.internal.format.text.LineSplitter;
import dev.kyjvm.internal.format.text.Splitter;
import dev.kyjvm.internal.format.text.TextDecoding;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Parses one connection's event stream, after the WHATWG HTML standard. */
public final class EventParser implements Splitter<ServerEvent<String>> {
    private static final int LONGEST_NUMBER = 18;
    private static final byte[] LINE_FEED = {'\n'};

    private final LineSplitter lines = new LineSplitter();
    private final ByteCollector data = new ByteCollector(LineSplitter.LIMIT);
    private boolean firstLine = true;
    private boolean hasData;
    private String type = "";
    private String pendingId;
    private String lastId;
    private @Nullable Duration retry;

    public EventParser(String lastId) {
        this.pendingId = lastId;
        this.lastId = lastId;
    }

    /** The id of the last finished event, even one without data. */
    public String lastId() {
        return lastId;
    }

    /** The wait before reconnecting that the server asked for. */
    public @Nullable Duration retry() {
        return retry;
    }

    @Override
    public void feed(ByteBuffer chunk) {
        lines.feed(chunk);
    }

    @Override
    public @Nullable ServerEvent<String> next() throws IOException {
        for (byte[] line = lines.next(); line != null; line = lines.next()) {
            int start =
                    firstLine && UTF_8.equals(TextDecoding.byByteOrderMark(line)) ? TextDecoding.markLength(UTF_8) : 0;
            firstLine = false;
            if (start < line.length) {
                takeField(line, start);
                continue;
            }
            ServerEvent<String> event = dispatch();
            if (event != null) {
                return event;
            }
        }
        return null;
    }

    /** What is left over is for {@link #unfinished}. */
    @Override
    public void end() {}

    /** At the end: the event that lacks only its blank line, if there is one. It does not count for {@link #lastId}. */
    public @Nullable ServerEvent<String> unfinished() {
        return hasData && !lines.isInsideLine() ? takeEvent(pendingId) : null;
    }

    /** At the end: whether a part of an event has come. */
    public boolean isInsideEvent() {
        return hasData || lines.isInsideLine();
    }

    private void takeField(byte[] line, int start) throws TooLong {
        int colon = start;
        while (colon < line.length && line[colon] != ':') {
            colon++;
        }
        int from = Math.min(line.length, colon + (colon + 1 < line.length && line[colon + 1] == ' ' ? 2 : 1));
        String field = new String(line, start, colon - start, UTF_8);
        if (field.equals("data")) {
            if ((hasData && !data.add(ByteBuffer.wrap(LINE_FEED)))
                    || !data.add(ByteBuffer.wrap(line, from, line.length - from))) {
                throw new TooLong("an event");
            }
            hasData = true;
            return;
        }
        String value = new String(line, from, line.length - from, UTF_8);
        if (field.equals("event")) {
            type = value;
        } else if (field.equals("id") && value.indexOf('\0') < 0) {
            pendingId = value;
        } else if (field.equals("retry") && value.matches("[0-9]++")) {
            retry = Duration.ofMillis(value.length() > LONGEST_NUMBER ? Long.MAX_VALUE : Long.parseLong(value));
        }
    }

    private @Nullable ServerEvent<String> dispatch() {
        lastId = pendingId;
        ServerEvent<String> event = hasData ? takeEvent(lastId) : null;
        hasData = false;
        type = "";
        return event;
    }

    private ServerEvent<String> takeEvent(String id) {
        return ServerEvent.of(type.isEmpty() ? "message" : type, id, new String(data.take(), UTF_8));
    }
}
