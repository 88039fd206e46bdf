/** The adapter for Ktor's CIO engine. Not API. */
@NullMarked
package dev.kyjvm.internal.cio;

import org.jspecify.annotations.NullMarked;
