/** Decoders for the encodings of the WHATWG Encoding Standard, built on the charsets of the runtime. */
@NullMarked
package dev.kyjvm.internal.charset;

import org.jspecify.annotations.NullMarked;
