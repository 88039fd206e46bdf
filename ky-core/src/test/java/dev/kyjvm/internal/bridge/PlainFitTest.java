package dev.kyjvm.internal.bridge;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** PlainFit may only ever save the work of ShapeCheck, and never change its verdict. */
class PlainFitTest {
    private static final List<String> NAMES = List.of(
            "",
            "a",
            "id",
            "title",
            "titles",
            "fourteen_bytes",
            "fourteen_bytez",
            "größe",
            "a\"b",
            "a\\b",
            "a\nb",
            "a\":1,\"id");
    private static final List<String> INTEGERS = List.of(
            "0",
            "-0",
            "7",
            "-1",
            "127",
            "128",
            "-129",
            "255",
            "256",
            "32768",
            "2147483647",
            "2147483648",
            "-2147483649",
            "9223372036854775807",
            "9223372036854775808",
            "1" + "0".repeat(30));
    private static final List<String> NUMBERS =
            List.of("1", "12.5", "-0.001", "1e3", "1E39", "1e400", "9".repeat(38), "9".repeat(39), "9".repeat(400));
    private static final List<String> STRINGS = List.of(
            "\"\"", "\"x\"", "\"seven77\"", "\"Punched cards, box 1\"", "\"größer 😀\"", "\"a\\\"b\\u00e9\\\\\"");
    private static final List<String> BOOLEANS = List.of("true", "false");
    private static final List<String> STRAYS =
            List.of("null", "true", "\"5\"", "5", "5.0", "01", "-", "1.", "[]", "{}", "[1,]", "{\"a\":[null]}");
    private static final byte[] NOISE = "\"\\{}[]:,-+.eE019tfn \n\t\0\u001f\u007fé".getBytes(UTF_8);

    private final Random random = new Random(16);

    /** A shape, and a source of JSON that mostly fits it. */
    private record Sample(Shape shape, Supplier<String> json) {}

    @Test
    void takesNothingThatTheFullCheckQuestions() throws IOException {
        int taken = 0;
        int left = 0;
        for (int round = 0; round < 2_000; round++) {
            Sample sample = sample(3);
            Shape.Slot root = slot(sample);
            for (int i = 0; i < 50; i++) {
                byte[] written = value(sample).getBytes(UTF_8);
                byte[] json = random.nextBoolean() ? written : mutated(written);
                boolean strict = random.nextBoolean();
                if (PlainFit.holds(json, root, strict)) {
                    assertTrue(passesFullCheck(json, root, strict), () -> new String(json, UTF_8));
                    taken++;
                } else {
                    left++;
                }
            }
        }
        assertTrue(taken > 20_000 && left > 20_000, taken + " taken, " + left + " left");
    }

    @Test
    void takesTheUsualWaysOfWritingAReply() {
        Shape line = Shape.object(
                List.of(
                        required("id", Shape.INT),
                        required("title", Shape.STRING),
                        required("price", Shape.DOUBLE),
                        required("gift", Shape.BOOLEAN)),
                false);
        Shape.Slot lines = new Shape.Slot(false, () -> Shape.array(new Shape.Slot(true, () -> line)));
        for (String json : List.of(
                "[]",
                "[null,{\"id\":1,\"title\":\"Punched cards\",\"price\":12.5,\"gift\":true}]",
                "[ {\n  \"id\" : -1,\n  \"title\" : \"größer\\n\",\n  \"price\" : 3,\n  \"gift\" : false\n} ]\n",
                "[{\"gift\":false,\"new\":{\"a\":[1e9]},\"price\":0.5,\"\\u0069d\":2147483647,\"title\":\"\"}]")) {
            assertTrue(PlainFit.holds(json.getBytes(UTF_8), lines, false), json);
        }
    }

    private static boolean passesFullCheck(byte[] json, Shape.Slot root, boolean strict) throws IOException {
        ShapeCheck check = ShapeCheck.of(json, root, strict);
        return check.violations().isEmpty() && !check.sawPropertyTwice();
    }

    private static Shape.Property required(String name, Shape shape) {
        return new Shape.Property(List.of(name), true, new Shape.Slot(false, () -> shape));
    }

    private Sample sample(int depth) {
        return switch (random.nextInt(depth == 0 ? 5 : 12)) {
            case 0 -> new Sample(Shape.STRING, () -> oneOf(STRINGS));
            case 1 -> new Sample(Shape.BOOLEAN, () -> oneOf(BOOLEANS));
            case 2 ->
                new Sample(
                        oneOf(List.of(
                                Shape.BYTE, Shape.SHORT, Shape.INT, Shape.LONG, Shape.BIG_INTEGER, Shape.unsigned(8))),
                        () -> oneOf(INTEGERS));
            case 3 -> new Sample(oneOf(List.of(Shape.FLOAT, Shape.DOUBLE, Shape.BIG_DECIMAL)), () -> oneOf(NUMBERS));
            case 4 -> new Sample(Shape.ANY, () -> oneOf(STRAYS));
            case 5 -> {
                Sample item = sample(depth - 1);
                yield new Sample(Shape.array(slot(item)), () -> "[" + some(() -> value(item)) + "]");
            }
            case 6 -> {
                Sample item = sample(depth - 1);
                yield new Sample(Shape.map(slot(item)), () -> "{" + some(() -> member(oneOf(NAMES), item)) + "}");
            }
            case 7 -> {
                Sample variant = object(depth);
                yield new Sample(Shape.union("a", name -> Optional.of(variant.shape), json -> null), variant.json);
            }
            case 8 -> wideObject();
            default -> object(depth);
        };
    }

    private Sample object(int depth) {
        List<Shape.Property> properties = new ArrayList<>();
        List<Supplier<String>> members = new ArrayList<>();
        for (int i = random.nextInt(5); i > 0; i--) {
            Sample content = sample(depth - 1);
            List<String> names = rarely() ? List.of(oneOf(NAMES), oneOf(NAMES)) : List.of(oneOf(NAMES));
            properties.add(new Shape.Property(names, random.nextBoolean(), slot(content)));
            members.add(() -> member(oneOf(rarely() ? NAMES : names), content));
        }
        return new Sample(Shape.object(properties, random.nextBoolean()), () -> objectOf(members));
    }

    /** Around the 64 properties that the bits of a long can count. */
    private Sample wideObject() {
        List<String> names = IntStream.range(0, 63 + random.nextInt(4))
                .mapToObj(i -> "p" + i)
                .toList();
        List<Supplier<String>> members = names.stream()
                .<Supplier<String>>map(name -> () -> '"' + name + "\":1")
                .toList();
        return new Sample(
                Shape.object(
                        names.stream().map(name -> required(name, Shape.INT)).toList(), false),
                () -> objectOf(members));
    }

    private String objectOf(List<Supplier<String>> declared) {
        List<Supplier<String>> members = new ArrayList<>(declared);
        if (rarely()) {
            Collections.shuffle(members, random);
        }
        if (rarely() && !members.isEmpty()) {
            members.add(oneOf(members));
        }
        if (rarely() && !members.isEmpty()) {
            members.remove(random.nextBoolean() ? members.size() - 1 : random.nextInt(members.size()));
        }
        return "{" + String.join(",", members.stream().map(Supplier::get).toList()) + space() + "}";
    }

    private String member(String name, Sample content) {
        String key = rarely()
                ? name
                : name.replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n");
        return space() + '"' + (rarely() ? key.replace("i", "\\u0069") : key) + '"' + space() + ':' + value(content);
    }

    private String value(Sample sample) {
        return space() + (rarely() ? oneOf(STRAYS) : sample.json.get()) + space();
    }

    private byte[] mutated(byte[] json) {
        int at = random.nextInt(json.length);
        if (rarely()) {
            return Arrays.copyOf(json, at);
        }
        int removed = random.nextInt(2);
        int added = removed == 0 ? 1 : random.nextInt(2);
        byte[] changed = Arrays.copyOf(json, json.length - removed + added);
        System.arraycopy(json, at + removed, changed, at + added, json.length - at - removed);
        if (added == 1) {
            changed[at] = NOISE[random.nextInt(NOISE.length)];
        }
        return changed;
    }

    private Shape.Slot slot(Sample sample) {
        return new Shape.Slot(random.nextBoolean(), sample::shape);
    }

    private String some(Supplier<String> item) {
        return String.join(
                ",",
                IntStream.range(0, random.nextInt(4)).mapToObj(i -> item.get()).toList());
    }

    private String space() {
        return rarely() ? oneOf(List.of(" ", "\r\n\t")) : "";
    }

    private boolean rarely() {
        return random.nextInt(12) == 0;
    }

    private <T> T oneOf(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
