package dev.kyjvm.internal.read.events;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.kyjvm.ServerEvent;
import dev.kyjvm.internal.format.text.LineSplitter;
import dev.kyjvm.internal.format.text.Splitter;
import dev.kyjvm.internal.format.text.TextLines;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SplittingTest {
    private static final String[] ENDINGS = {"\n", "\r", "\r\n"};
    private static final String[] WORDS = {"a", "é", "€", "😀", " ", ":", "data", "\uFEFF", "\u0A0D"};

    private final Random random = new Random(20261218);

    @ParameterizedTest
    @CsvSource({
        "UTF-8,,false",
        "UTF-8,latin1,true",
        "UTF-16LE,,true",
        "UTF-16BE,utf-8,true",
        "UTF-16LE,utf-16,false",
        "UTF-32BE,utf-32be,false",
        "UTF-32LE,utf-32,true",
        "GB18030,gbk,false"
    })
    void linesAreTheSameHoweverTheBytesAreSplit(String charset, String label, boolean marked) throws IOException {
        for (int round = 0; round < 300; round++) {
            List<String> lines = new ArrayList<>();
            StringBuilder text = new StringBuilder(marked ? "\uFEFF" : "");
            for (int i = random.nextInt(6); i > 0; i--) {
                String line = lines.isEmpty() ? "€" + words() : words();
                lines.add(line);
                text.append(line)
                        .append(i == 1 && !line.isEmpty() && random.nextBoolean() ? "" : endingAfter(text, line));
            }
            TextLines splitter = TextLines.ofText(label == null ? null : "text/plain;charset=" + label);
            List<byte[]> read = split(splitter, text.toString().getBytes(Charset.forName(charset)), 5);
            assertEquals(
                    lines, read.stream().map(line -> new String(line, UTF_8)).toList());
        }
    }

    @Test
    void eventsAreTheSameHoweverTheBytesAreSplit() throws IOException {
        for (int round = 0; round < 1000; round++) {
            List<ServerEvent<String>> events = new ArrayList<>();
            StringBuilder text = new StringBuilder(random.nextBoolean() ? "\uFEFF" : "");
            Consumer<String> write = line -> text.append(line).append(endingAfter(text, line));
            String id = "";
            for (int i = random.nextInt(5); i > 0; i--) {
                String type = random.nextBoolean() ? "message" : "t" + words();
                if (!type.equals("message")) {
                    write.accept("event: " + type);
                }
                if (random.nextBoolean()) {
                    id = words();
                    write.accept("id: " + id);
                }
                List<String> data =
                        Stream.generate(this::words).limit(random.nextInt(4)).toList();
                data.forEach(line ->
                        write.accept(line.isEmpty() ? "data" : (line.startsWith(" ") ? "data: " : "data:") + line));
                write.accept(":" + words());
                write.accept("");
                if (!data.isEmpty()) {
                    events.add(ServerEvent.of(type, id, String.join("\n", data)));
                }
            }
            write.accept("data: unfinished");
            assertEquals(events, split(new EventParser(""), text.toString().getBytes(UTF_8), 7));
        }
    }

    @Test
    void eventFieldsThatAreInvalidAreIgnored() throws IOException {
        EventParser parser = new EventParser("0");
        String text = "retry: 25\nretry: 1s\nretry:\nid: a\0\nData: x\n data: x\n\uFEFFdata: x\ndata:  y\n\nid: 9\n";
        assertEquals(List.of(ServerEvent.of("message", "0", " y")), split(parser, text.getBytes(UTF_8), 3));
        assertEquals(Duration.ofMillis(25), parser.retry());
        assertEquals("0", parser.lastId());
    }

    @Test
    void aLineMayReachTheLimitAndNoMore() throws IOException {
        String longest = "x".repeat(LineSplitter.LIMIT);
        assertEquals(
                2,
                split(new LineSplitter(), (longest + "\r\ny").getBytes(UTF_8), 100_000)
                        .size());
        assertThrows(
                Splitter.TooLong.class, () -> split(new LineSplitter(), (longest + "x\n").getBytes(UTF_8), 100_000));
    }

    @Test
    void anEventMayReachTheLimitAndNoMore() throws IOException {
        String lines = ("data:" + "x".repeat(1023) + "\n").repeat(LineSplitter.LIMIT / 1024);
        assertEquals(
                LineSplitter.LIMIT,
                split(new EventParser(""), (lines + "data\n\n").getBytes(UTF_8), 100_000)
                        .get(0)
                        .data()
                        .length());
        assertThrows(
                Splitter.TooLong.class,
                () -> split(new EventParser(""), (lines + "data:x\n").getBytes(UTF_8), 100_000));
    }

    private String words() {
        return String.join(
                "",
                random.ints(random.nextInt(4), 0, WORDS.length)
                        .mapToObj(i -> WORDS[i])
                        .toList());
    }

    /** An LF straight after a CR would join it. */
    private String endingAfter(StringBuilder text, String line) {
        String ending = ENDINGS[random.nextInt(ENDINGS.length)];
        return line.isEmpty() && ending.equals("\n") && text.toString().endsWith("\r") ? "\r" : ending;
    }

    private <T> List<T> split(Splitter<T> splitter, byte[] bytes, int largestPiece) throws IOException {
        List<T> items = new ArrayList<>();
        for (int from = 0; from <= bytes.length; ) {
            int size = Math.min(random.nextInt(largestPiece + 1), bytes.length - from);
            if (from == bytes.length) {
                splitter.end();
                from++;
            } else {
                splitter.feed(ByteBuffer.wrap(bytes, from, size).asReadOnlyBuffer());
                from += size;
            }
            for (T item = splitter.next(); item != null; item = splitter.next()) {
                items.add(item);
            }
        }
        return items;
    }
}
