package dev.kyjvm.internal.format.text;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;

/** An encoding that is a table of 256 characters. */
final class SingleByteCharset extends DecodeOnlyCharset {
    private static final char UNDEFINED = 0xFFFD;

    private final String encoding;
    private final char[] characters;

    private SingleByteCharset(String encoding, char[] characters) {
        super(encoding);
        this.encoding = encoding;
        this.characters = characters;
    }

    /** Browsers read a byte from 0x80 to 0x9F that the base leaves undefined as the control of the same number. */
    static SingleByteCharset basedOn(String encoding, Charset base) {
        char[] characters = tableOf(base);
        for (char control = 0x80; control <= 0x9F; control++) {
            if (characters[control] == UNDEFINED) {
                characters[control] = control;
            }
        }
        return new SingleByteCharset(encoding, characters);
    }

    /** ASCII without the characters by which an encoding of 7 bits switches to another alphabet. */
    static SingleByteCharset asciiWithout(String encoding, String switches) {
        char[] characters = tableOf(US_ASCII);
        switches.chars().forEach(code -> characters[code] = UNDEFINED);
        return new SingleByteCharset(encoding, characters);
    }

    /** Gives these characters to the bytes from the first one on. */
    SingleByteCharset with(int firstByte, String replacements) {
        char[] changed = characters.clone();
        replacements.getChars(0, replacements.length(), changed, firstByte);
        return new SingleByteCharset(encoding, changed);
    }

    @Override
    public CharsetDecoder newDecoder() {
        return new CharsetDecoder(this, 1, 1) {
            @Override
            protected CoderResult decodeLoop(ByteBuffer in, CharBuffer out) {
                while (in.hasRemaining()) {
                    char character = characters[in.get(in.position()) & 0xFF];
                    if (character == UNDEFINED) {
                        return CoderResult.unmappableForLength(1);
                    }
                    if (!out.hasRemaining()) {
                        return CoderResult.OVERFLOW;
                    }
                    out.put(character);
                    in.get();
                }
                return CoderResult.UNDERFLOW;
            }
        };
    }

    private static char[] tableOf(Charset charset) {
        char[] characters = new char[256];
        for (int code = 0; code < characters.length; code++) {
            characters[code] = new String(new byte[] {(byte) code}, charset).charAt(0);
        }
        return characters;
    }
}
