package dev.kyjvm.internal.format.text;

import java.nio.charset.Charset;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Big5 as browsers read it: with the characters of Hong Kong (HKSCS) and the symbols of Windows. */
final class Big5Charset extends MultiByteCharset {
    /** Symbols that Windows adds or reads differently. Each entry is a code and its code point. */
    private static final String SYMBOLS = """
            A145=2027 A14E=FE51 A15A=2574 A1C2=00AF A1C3=FFE3 A1C5=02CD A1E3=FF5E A1F2=2295 A1F3=2299 A1FE=FF0F
            A240=FF3C A241=2215 A242=FE68 A244=FFE5 A246=FFE0 A247=FFE1 A3E0=2421 A3E1=20AC
            """;

    /** Second codes that older editions of HKSCS gave to characters. The JDK reads only the first code of each. */
    private static final String SECOND_CODES = """
            8E69=7BB8 8E6F=7C06 8E7E=7CCE 8EAB=7DD2 8EB4=7E1D 8ECD=8005 8ED0=8028 8F57=83C1 8F69=84A8 8F6E=840F
            8FCB=89A6 8FCC=89A9 8FFE=8D77 906D=90FD 907A=92B9 90DC=975C 90F1=97FF 91BF=9F16 9244=8503 92AF=5159
            92B0=515B 92B1=515D 92B2=515E 92C8=936E 92D1=7479 9447=6D67 94CA=799B 95D9=9097 9644=975D 96ED=701E
            96FC=5B28 9B76=7201 9B78=77D7 9B7B=7E87 9BC6=99D6 9BDE=91D4 9BEC=60DE 9BF6=6FB6 9C42=8F36 9C53=4FBB
            9C62=71DF 9C68=9104 9C6B=9DF0 9C77=83CF 9CBC=5C10 9CBD=79E3 9CD0=5A67 9D57=8F0B 9D5A=7B51 9DC4=62D0
            9EA9=6062 9EEF=75F9 9EFD=6C4A 9F60=9B2E 9F66=9F17 9FCB=50ED 9FD8=5F0C A063=880F A077=62CE A0D5=7468
            A0DF=7162 A0E4=7250 C6CF=5EF4 C6D3=65E0 C6D5=7676 C6D7=96B6 C6DE=3003 C6DF=4EDD FA5F=5029 FA66=507D
            FABD=5305 FAC5=5344 FAD5=537F FB48=5605 FBB8=5A77 FBF3=5E75 FBF9=5ED0 FC4F=5F58 FC6C=60A4 FCB9=6490
            FCE2=6674 FCF1=675E FDB7=6C9C FDB8=6E1D FDBB=6E2F FDF1=716E FE52=732A FE6F=745C FEAA=74E9 FEDD=7809
            """;

    private static final int FIRST_CONTROL_PICTURE = 0xA3C0;

    private final Map<Long, String> corrections = new HashMap<>();
    private final Charset hongKong = Charset.forName("Big5-HKSCS");

    Big5Charset() {
        super("Big5");
        for (String entry : (SYMBOLS + SECOND_CODES).trim().split("\\s+", -1)) {
            String[] sides = entry.split("=", -1);
            correct(Long.parseLong(sides[0], 16), Integer.parseInt(sides[1], 16));
        }
        for (int control = 0; control < ' '; control++) {
            correct(FIRST_CONTROL_PICTURE + control, '␀' + control);
        }
        // Unicode has no single character for these letters with two accents.
        correct(0x8862, 'Ê', 0x0304);
        correct(0x8864, 'Ê', 0x030C);
        correct(0x88A3, 'ê', 0x0304);
        correct(0x88A5, 'ê', 0x030C);
    }

    @Override
    boolean isIncomplete(long code) {
        return isBetween(code, 0x81, 0xFE);
    }

    @Override
    @Nullable
    String textOf(long code) {
        String corrected = corrections.get(code);
        return corrected == null ? lookUp(code, hongKong) : corrected;
    }

    private void correct(long code, int... codePoints) {
        corrections.put(code, new String(codePoints, 0, codePoints.length));
    }
}
