/** Turns bytes into text: charsets, media types, lines and header values. */
@NullMarked
package dev.kyjvm.internal.format.text;

import org.jspecify.annotations.NullMarked;
