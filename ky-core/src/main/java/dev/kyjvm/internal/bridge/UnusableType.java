package dev.kyjvm.internal.bridge;

/** A codec's word that the program is at fault, and not the reply. Any other exception of a codec counts as the reply's. */
public final class UnusableType extends IllegalArgumentException {
    private static final long serialVersionUID = 1L;

    public UnusableType(String remedy) {
        super(remedy);
    }
}
