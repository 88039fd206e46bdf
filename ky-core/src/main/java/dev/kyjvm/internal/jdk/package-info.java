/** The adapter for the JDK's client, which Android lacks. */
@NullMarked
package dev.kyjvm.internal.jdk;

import org.jspecify.annotations.NullMarked;
