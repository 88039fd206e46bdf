/** Adds credentials to requests, and refreshes tokens. */
@NullMarked
package dev.kyjvm.internal.feature.auth;

import org.jspecify.annotations.NullMarked;
