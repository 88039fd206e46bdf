package dev.kyjvm;

/** How a search parameter with several values is written. */
public enum ListFormat {
    /** {@code a=1&a=2} */
    REPEAT,
    /** {@code a[]=1&a[]=2} */
    BRACKETS,
    /** {@code a[0]=1&a[1]=2} */
    INDICES,
    /** {@code a=1,2} */
    COMMA
}
