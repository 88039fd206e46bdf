package dev.kyjvm.internal.format.text;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.charset.Charset;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/** Finds the charset that a label means on the web, which is often a superset of the one it names. */
public final class CharsetLabels {
    /** Each encoding with its other labels, which are written without their punctuation. */
    private static final String LABELS = """
            UTF-8: unicode11utf8 unicode20utf8 xunicode20utf8
            IBM866: 866 cp866 csibm866
            ISO-8859-2: csisolatin2 isoir101 iso885921987 l2 latin2
            ISO-8859-3: csisolatin3 isoir109 iso885931988 l3 latin3
            ISO-8859-4: csisolatin4 isoir110 iso885941988 l4 latin4
            ISO-8859-5: csisolatincyrillic cyrillic isoir144 iso885951988
            ISO-8859-6: arabic asmo708 csiso88596e csiso88596i csisolatinarabic ecma114 iso88596e iso88596i
            ISO-8859-6: isoir127 iso885961987
            ISO-8859-7: csisolatingreek ecma118 elot928 greek greek8 isoir126 iso885971987 suneugreek
            ISO-8859-8: csiso88598e csisolatinhebrew hebrew iso88598e isoir138 iso885981988 visual csiso88598i
            ISO-8859-8: iso88598i logical
            ISO-8859-10: csisolatin6 isoir157 l6 latin6
            ISO-8859-13:
            ISO-8859-14:
            ISO-8859-15: csisolatin9 l9
            ISO-8859-16:
            KOI8-R: cskoi8r koi koi8
            KOI8-U: koi8ru
            macintosh: csmacintosh mac xmacroman
            windows-874: dos874 iso885911 tis620 xiso885911 xwindows874
            windows-1250: cp1250 xcp1250
            windows-1251: cp1251 xcp1251
            windows-1252: ansix341968 ascii cp1252 cp819 csisolatin1 ibm819 iso88591 isoir100 iso885911987 l1
            windows-1252: latin1 usascii xcp1252
            windows-1253: cp1253 xcp1253
            windows-1254: cp1254 csisolatin5 iso88599 isoir148 iso885991989 l5 latin5 xcp1254
            windows-1255: cp1255 xcp1255
            windows-1256: cp1256 xcp1256
            windows-1257: cp1257 xcp1257
            windows-1258: cp1258 xcp1258
            x-mac-cyrillic: xmacukrainian
            GB18030: chinese csgb2312 csiso58gb231280 gb2312 gb231280 gbk isoir58 xgbk
            Big5: big5hkscs cnbig5 csbig5 xxbig5
            EUC-JP: cseucpkdfmtjapanese xeucjp
            ISO-2022-JP: csiso2022jp
            Shift_JIS: csshiftjis ms932 mskanji sjis windows31j xsjis
            EUC-KR: cseuckr csksc56011987 isoir149 korean ksc56011987 ksc56011989 ksc5601 windows949 xwindows949
            ISO-2022-KR: csiso2022kr
            HZ-GB-2312:
            ISO-2022-CN:
            ISO-2022-CN-EXT:
            replacement:
            UTF-16BE: unicodefffe
            UTF-16LE: csunicode ucs2 unicode unicodefeff utf16
            x-user-defined:
            """;

    private static final Pattern PUNCTUATION = Pattern.compile("[^a-z0-9]");
    private static final Pattern QUOTABLE = Pattern.compile("[\\w.:+-]{1,40}");
    private static final Map<String, String> ENCODINGS = encodingsByLabel();

    private CharsetLabels() {}

    /**
     * Also takes the labels that only the runtime knows. Any other label gives a {@link PartialCharset} that reads
     * UTF-8. UTF-16 itself is given only where the byte order is open.
     */
    public static Charset charsetOf(String label) {
        String key = keyOf(label);
        if (key.equals("iso10646ucs2")) {
            return UTF_16;
        }
        String encoding = ENCODINGS.get(key);
        return encoding == null ? runtimeCharsetOf(label) : WebCharsets.of(encoding);
    }

    private static Charset runtimeCharsetOf(String label) {
        Charset named;
        try {
            named = Charset.forName(label);
        } catch (IllegalArgumentException unknownOrMalformed) {
            String shown = QUOTABLE.matcher(label).matches() ? " \"" + label + "\"" : "";
            return new PartialCharset(
                    UTF_8,
                    "unknown",
                    "the text is not UTF-8, and this runtime does not know its charset" + shown
                            + ": read the body as bytes");
        }
        String encoding = ENCODINGS.get(keyOf(named.name()));
        return encoding == null ? named : WebCharsets.of(encoding);
    }

    private static String keyOf(String label) {
        return PUNCTUATION.matcher(label.toLowerCase(Locale.ROOT)).replaceAll("");
    }

    private static Map<String, String> encodingsByLabel() {
        Map<String, String> encodings = new HashMap<>();
        for (String line : LABELS.trim().split("\n", -1)) {
            String encoding = line.substring(0, line.indexOf(':'));
            for (String label : line.split(" ", -1)) {
                encodings.put(keyOf(label), encoding);
            }
        }
        return encodings;
    }
}
