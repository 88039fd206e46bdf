package dev.kyjvm.internal.tls;

import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** One block of PEM text. Messages name its type and line, and never quote the text, which may hold a key. */
final class Pem {
    /** A bundle may join files in UTF-8 and UTF-16. PEM is ASCII, so removing these bytes makes them all read alike. */
    private static final Pattern ZEROS_AND_BYTE_ORDER_MARKS =
            Pattern.compile("\\x00|\\xEF\\xBB\\xBF|\\xFF\\xFE|\\xFE\\xFF");

    private static final Pattern SIGN_OF_UTF_16 = Pattern.compile("-\\x00-\\x00-");
    private static final Pattern BEGIN = Pattern.compile("-----BEGIN ([A-Z0-9 .#]{1,40})-----");
    private static final Pattern BINARY = Pattern.compile("[\\x01-\\x06]");

    /** UTF-16 text may hold any byte, so there DER is recognized by the object identifiers of names and algorithms. */
    private static final Pattern BINARY_AMONG_UTF_16 = Pattern.compile("\\x06\\x03\\x55\\x04|\\x2A\\x86\\x48");

    /** A marker or the start of one, a line of base64 that is no fingerprint in hex, or base64 that starts as DER. */
    private static final Pattern PIECE_OF_BLOCK = Pattern.compile(
            "-----(BEGIN|END)|-----B[EGI]*\\s*\\z|^[ \\t]*+(?!\\p{XDigit}++\\s*$)[A-Za-z0-9+/]{60,}+[ \\t]*$"
                    + "|\\bMI[A-Za-z0-9+/]{58}",
            Pattern.MULTILINE);

    final String type;
    final String body;
    private final int line;

    private Pem(String type, String body, int line) {
        this.type = type;
        this.body = body;
        this.line = line;
    }

    /** Takes a file's bytes as a Latin-1 string. Comments may stand between the blocks, but no damaged block may. */
    static List<Pem> blocks(String bytes) {
        Pattern binary = SIGN_OF_UTF_16.matcher(bytes).find() ? BINARY_AMONG_UTF_16 : BINARY;
        String text = ZEROS_AND_BYTE_ORDER_MARKS.matcher(bytes).replaceAll("");
        List<Pem> blocks = new ArrayList<>();
        Matcher begin = BEGIN.matcher(text);
        int position = 0;
        int line = 1;
        while (begin.find(position)) {
            String comment = text.substring(position, begin.start());
            checkComment(comment, line, binary);
            line += lineBreaksIn(comment);
            Pem block = blockAt(text, begin, line);
            blocks.add(block);
            line += lineBreaksIn(block.body);
            position = begin.end() + block.body.length() + endOf(block.type).length();
        }
        checkComment(text.substring(position), line, binary);
        return blocks;
    }

    byte[] decoded() {
        try {
            return Base64.getDecoder().decode(body.replaceAll("\\s", ""));
        } catch (IllegalArgumentException malformed) {
            throw new IllegalArgumentException(place() + " is not base64");
        }
    }

    /** The start of a message about this block. */
    String place() {
        return "The " + type + " block at line " + line;
    }

    private static Pem blockAt(String text, Matcher begin, int line) {
        int end = text.indexOf("-----", begin.end());
        Pem block = new Pem(begin.group(1), text.substring(begin.end(), end < 0 ? text.length() : end), line);
        if (!text.startsWith(endOf(block.type), end)) {
            throw new IllegalArgumentException(block.place() + " is cut short: it has no " + endOf(block.type));
        }
        return block;
    }

    private static void checkComment(String comment, int firstLine, Pattern binary) {
        if (binary.matcher(comment).find()) {
            throw new IllegalArgumentException("The data has binary content that is no certificate in DER or PKCS#7."
                    + " Load a PKCS#12 or JKS file through a KeyStore, and give a DER file by its Path");
        }
        Matcher piece = PIECE_OF_BLOCK.matcher(comment);
        if (piece.find()) {
            int line = firstLine + lineBreaksIn(comment.substring(0, piece.start()));
            throw new IllegalArgumentException("Line " + line
                    + " of the PEM text belongs to a block whose -----BEGIN line is missing, damaged or cut short");
        }
    }

    private static String endOf(String type) {
        return "-----END " + type + "-----";
    }

    private static int lineBreaksIn(String text) {
        return (int) text.chars().filter(character -> character == '\n').count();
    }
}
