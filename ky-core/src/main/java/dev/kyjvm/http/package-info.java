/** Immutable values of HTTP: URLs, headers, requests, responses and bodies. */
@NullMarked
package dev.kyjvm.http;

import org.jspecify.annotations.NullMarked;
