/** The adapter for Ktor's CIO engine. */
@NullMarked
package dev.kyjvm.internal.engine.cio;

import org.jspecify.annotations.NullMarked;
