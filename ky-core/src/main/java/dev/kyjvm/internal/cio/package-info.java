/** The adapter for Ktor's CIO engine. */
@NullMarked
package dev.kyjvm.internal.cio;

import org.jspecify.annotations.NullMarked;
