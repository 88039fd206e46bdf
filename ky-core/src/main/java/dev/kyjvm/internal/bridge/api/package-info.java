/** Translates the methods of an annotated interface into ordinary calls. */
@NullMarked
package dev.kyjvm.internal.bridge.api;

import org.jspecify.annotations.NullMarked;
