/** The way from the Java and Kotlin modules into the pipeline. */
@NullMarked
package dev.kyjvm.internal.bridge;

import org.jspecify.annotations.NullMarked;
