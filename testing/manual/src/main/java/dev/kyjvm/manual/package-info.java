/** Keeps the README and docs true to the code. Not published. */
@NullMarked
package dev.kyjvm.manual;

import org.jspecify.annotations.NullMarked;
