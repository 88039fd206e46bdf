/** The adapter for the JDK's client, which Android lacks. */
@NullMarked
package dev.kyjvm.internal.engine.jdk;

import org.jspecify.annotations.NullMarked;
