package dev.kyjvm.plugin.redis;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.List;

/** One run of a script. */
final class Command {
    final Script script;
    /** The first key, which decides the node. */
    final String key;

    final byte[][] keys;
    final byte[][] arguments;

    /** An argument is bytes, or is sent as its text. */
    Command(Script script, List<String> keys, Object... arguments) {
        this.script = script;
        this.key = keys.get(0);
        this.keys = keys.stream().map(Command::bytes).toArray(byte[][]::new);
        this.arguments = Arrays.stream(arguments).map(Command::bytes).toArray(byte[][]::new);
    }

    private static byte[] bytes(Object value) {
        return value instanceof byte[] bytes ? bytes : value.toString().getBytes(UTF_8);
    }
}
