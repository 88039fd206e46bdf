package dev.kyjvm;

/** How a search parameter with several values is written. Brackets are percent-encoded on the wire. */
public enum ListFormat {
    /** Repeats the name: {@code a=1&a=2}. This is the default. */
    REPEAT,
    /** Repeats the name with empty brackets: {@code a[]=1&a[]=2}. */
    BRACKETS,
    /** Repeats the name with an index: {@code a[0]=1&a[1]=2}. */
    INDICES,
    /** Joins the values with commas: {@code a=1,2}. */
    COMMA
}
