/** A scriptable server for the tests of every module. */
@NullMarked
package dev.kyjvm.testing;

import org.jspecify.annotations.NullMarked;
