package dev.kyjvm.internal.format.url;

/** The rule of RFC 5893, which keeps a domain with right-to-left text from displaying as another. */
final class BidiRule {
    // Sets of bidirectional classes, a bit each, named as in the RFC.
    private static final int L = bit(Character.DIRECTIONALITY_LEFT_TO_RIGHT);
    private static final int R_OR_AL =
            bit(Character.DIRECTIONALITY_RIGHT_TO_LEFT) | bit(Character.DIRECTIONALITY_RIGHT_TO_LEFT_ARABIC);
    private static final int AN = bit(Character.DIRECTIONALITY_ARABIC_NUMBER);
    private static final int EN = bit(Character.DIRECTIONALITY_EUROPEAN_NUMBER);
    private static final int NSM = bit(Character.DIRECTIONALITY_NONSPACING_MARK);
    private static final int EITHER_DIRECTION = EN
            | NSM
            | bit(Character.DIRECTIONALITY_EUROPEAN_NUMBER_SEPARATOR)
            | bit(Character.DIRECTIONALITY_COMMON_NUMBER_SEPARATOR)
            | bit(Character.DIRECTIONALITY_EUROPEAN_NUMBER_TERMINATOR)
            | bit(Character.DIRECTIONALITY_OTHER_NEUTRALS)
            | bit(Character.DIRECTIONALITY_BOUNDARY_NEUTRAL);

    private BidiRule() {}

    static boolean allows(String[] labels) {
        boolean rightToLeft = false;
        boolean wellFormed = true;
        for (String label : labels) {
            int first = 0;
            int last = 0;
            int all = 0;
            for (int c : label.codePoints().toArray()) {
                int type = bit(Character.getDirectionality(c));
                first = first == 0 ? type : first;
                last = type == NSM ? last : type;
                all |= type;
            }
            rightToLeft |= (all & (R_OR_AL | AN)) != 0;
            wellFormed &= label.isEmpty() || isWellFormed(first, last, all);
        }
        return wellFormed || !rightToLeft;
    }

    private static boolean isWellFormed(int first, int last, int all) {
        if (first == L) {
            return within(all, L | EITHER_DIRECTION) && within(last, L | EN);
        }
        return within(first, R_OR_AL)
                && within(all, R_OR_AL | AN | EITHER_DIRECTION)
                && within(last, R_OR_AL | AN | EN)
                && !within(AN | EN, all);
    }

    private static boolean within(int classes, int allowed) {
        return (classes & ~allowed) == 0;
    }

    private static int bit(byte directionality) {
        return 1 << (directionality + 1); // "Undefined" is -1.
    }
}
