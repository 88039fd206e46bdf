package dev.kyjvm.internal.tls;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The small part of ASN.1 that certificates and keys need. An element is its tag, its length and its contents. */
final class Der {
    static final int OCTET_STRING = 0x04;
    static final int OBJECT_IDENTIFIER = 0x06;
    static final int SEQUENCE = 0x30;

    /** In place of a length, as streaming tools write it: the contents then run to an empty element of tag 0. */
    private static final int INDEFINITE_LENGTH = 0x80;

    private Der() {}

    /** Where the element that starts here ends, or -1 if it is cut short. */
    static int end(byte[] bytes, int start) {
        long position = start;
        int unclosed = 0;
        do {
            if (position + 2 > bytes.length) {
                return -1;
            }
            int at = (int) position;
            if ((bytes[at + 1] & 0xFF) == INDEFINITE_LENGTH) {
                unclosed++;
                position += 2;
            } else {
                boolean isEndMarker = bytes[at] == 0;
                if (isEndMarker) {
                    unclosed--;
                }
                position += headerLength(bytes, at) + contentLength(bytes, at);
            }
        } while (unclosed > 0);
        return position <= bytes.length ? (int) position : -1;
    }

    /** Splits the bytes from {@code start} on into elements. Returns none if the last one is cut short. */
    static List<byte[]> elements(byte[] bytes, int start) {
        List<byte[]> elements = new ArrayList<>();
        int position = start;
        while (position < bytes.length) {
            int end = end(bytes, position);
            if (end < 0) {
                return new ArrayList<>();
            }
            elements.add(Arrays.copyOfRange(bytes, position, end));
            position = end;
        }
        return elements;
    }

    static List<byte[]> children(byte[] element) {
        return elements(element, headerLength(element, 0));
    }

    static int tag(byte[] element) {
        return element[0] & 0xFF;
    }

    /** The tag of the first child, or -1. */
    static int firstTagIn(byte[] element) {
        int start = headerLength(element, 0);
        return start < element.length ? element[start] & 0xFF : -1;
    }

    static byte[] element(int tag, byte[]... contents) {
        int length = Arrays.stream(contents).mapToInt(content -> content.length).sum();
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        out.write(tag);
        // A length below 128 is one byte. A longer one is the count of its bytes, and then those bytes.
        int lengthBits = Integer.SIZE - Integer.numberOfLeadingZeros(length);
        int lengthBytes = length < 0x80 ? 0 : (lengthBits + 7) / 8;
        out.write(lengthBytes == 0 ? length : 0x80 | lengthBytes);
        for (int i = lengthBytes - 1; i >= 0; i--) {
            out.write(length >> (8 * i));
        }
        for (byte[] content : contents) {
            out.write(content, 0, content.length);
        }
        return out.toByteArray();
    }

    private static int headerLength(byte[] bytes, int start) {
        byte first = bytes[start + 1];
        return 2 + (first < 0 ? first & 0x7F : 0);
    }

    private static long contentLength(byte[] bytes, int start) {
        int contents = Math.min(start + headerLength(bytes, start), bytes.length);
        long length = Math.max(bytes[start + 1], 0);
        for (int i = start + 2; i < contents && length <= bytes.length; i++) {
            length = (length << 8) | (bytes[i] & 0xFF);
        }
        return length;
    }
}
