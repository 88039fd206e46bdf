/** Finds the application's JSON mapper. */
@NullMarked
package dev.kyjvm.spring.internal.json;

import org.jspecify.annotations.NullMarked;
