package dev.kyjvm.internal.format.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;

import java.nio.charset.Charset;
import java.nio.charset.UnsupportedCharsetException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Builds the charset that reads an encoding as browsers do, from what this runtime has. */
final class WebCharsets {
    /** Bytes 0xA0 to 0xFF of ISO-8859-10, which the JDK lacks. */
    private static final String NORDIC = "\u00A0ĄĒĢĪĨĶ§ĻĐŠŦŽ\u00ADŪŊ°ąēģīĩķ·ļđšŧž―ūŋ"
            + "ĀÁÂÃÄÅÆĮČÉĘËĖÍÎÏÐŅŌÓÔÕÖŨØŲÚÛÜÝÞß"
            + "āáâãäåæįčéęëėíîïðņōóôõöũøųúûüýþĸ";

    /** Bytes 0xA0 to 0xFF of ISO-8859-14, which the JDK lacks. */
    private static final String CELTIC = "\u00A0Ḃḃ£ĊċḊ§Ẁ©ẂḋỲ\u00AD®ŸḞḟĠġṀṁ¶ṖẁṗẃṠỳẄẅṡ"
            + "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏŴÑÒÓÔÕÖṪØÙÚÛÜÝŶß"
            + "àáâãäåæçèéêëìíîïŵñòóôõöṫøùúûüýŷÿ";

    /** Escape, shift out and shift in. */
    private static final String ISO_2022_SWITCHES = "\u001B\u000E\u000F";

    private static final Map<String, Charset> BUILT = new ConcurrentHashMap<>();

    private WebCharsets() {}

    /** Takes a name that {@link CharsetLabels} gives. */
    static Charset of(String encoding) {
        return BUILT.computeIfAbsent(encoding, WebCharsets::buildOrStandIn);
    }

    private static Charset buildOrStandIn(String encoding) {
        try {
            return build(encoding);
        } catch (UnsupportedCharsetException lacking) {
            return new PartialCharset(
                    readablePartOf(encoding),
                    encoding,
                    "the text is in " + encoding + ", and this runtime lacks the charset " + lacking.getCharsetName()
                            + ": read the body as bytes, or add the module jdk.charsets if it was left out");
        }
    }

    private static Charset build(String encoding) {
        return switch (encoding) {
            case "windows-874",
                    "windows-1250",
                    "windows-1251",
                    "windows-1252",
                    "windows-1253",
                    "windows-1254",
                    "windows-1257",
                    "windows-1258" -> singleByte(encoding, encoding);
            case "windows-1255" -> singleByte(encoding, encoding).with(0xCA, "\u05BA");
            case "ISO-8859-10" ->
                SingleByteCharset.basedOn(encoding, ISO_8859_1).with(0xA0, NORDIC);
            case "ISO-8859-14" ->
                SingleByteCharset.basedOn(encoding, ISO_8859_1).with(0xA0, CELTIC);
            case "KOI8-U" -> singleByte(encoding, encoding).with(0xAE, "ў").with(0xBE, "Ў");
            case "macintosh" -> Charset.forName("x-MacRoman");
            case "x-mac-cyrillic" -> singleByte(encoding, "x-MacUkraine").with(0xFF, "€");
            case "x-user-defined" ->
                SingleByteCharset.basedOn(encoding, US_ASCII).with(0x80, privateUseHalf());
            case "Big5" -> new Big5Charset();
            case "GB18030" -> new Gb18030Charset();
            case "EUC-JP" -> new EucJpCharset();
            case "Shift_JIS" -> new ShiftJisCharset();
            case "ISO-2022-JP" -> Charset.forName("x-windows-iso2022jp");
            case "EUC-KR" -> new EucKrCharset();
            case "HZ-GB-2312", "ISO-2022-CN-EXT", "replacement" -> rarelySupported(encoding);
            default -> Charset.forName(encoding);
        };
    }

    private static SingleByteCharset singleByte(String encoding, String base) {
        return SingleByteCharset.basedOn(encoding, Charset.forName(base));
    }

    private static String privateUseHalf() {
        StringBuilder characters = new StringBuilder();
        for (char character = 0xF780; character <= 0xF7FF; character++) {
            characters.append(character);
        }
        return characters.toString();
    }

    /** No module of the JDK has these, so the message suggests none. */
    private static Charset rarelySupported(String encoding) {
        if (Charset.isSupported(encoding)) {
            return Charset.forName(encoding);
        }
        return new PartialCharset(
                readablePartOf(encoding),
                encoding,
                "the text is in the encoding \"" + encoding
                        + "\", which this runtime cannot decode: read the body as bytes");
    }

    /** The widest subset of the encoding that this runtime has. */
    private static Charset readablePartOf(String encoding) {
        String subset = switch (encoding) {
            case "windows-874" -> "TIS-620";
            case "GB18030" -> "GBK";
            case "ISO-2022-CN-EXT" -> "ISO-2022-CN";
            default -> encoding;
        };
        if (Charset.isSupported(subset)) {
            return Charset.forName(subset);
        }
        if (encoding.equals("HZ-GB-2312")) {
            return SingleByteCharset.asciiWithout("ASCII-of-HZ", "~");
        }
        boolean switchesAlphabets = encoding.startsWith("ISO-2022") || encoding.equals("replacement");
        return switchesAlphabets ? SingleByteCharset.asciiWithout("ASCII-of-ISO-2022", ISO_2022_SWITCHES) : US_ASCII;
    }
}
