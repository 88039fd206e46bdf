/** Engines move the bytes of one request and its response. */
@NullMarked
package dev.kyjvm.engine;

import org.jspecify.annotations.NullMarked;
