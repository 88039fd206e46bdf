/** Brotli and zstd, which every client offers and decodes wherever this module is on the class path. */
@NullMarked
package dev.kyjvm.compression;

import org.jspecify.annotations.NullMarked;
