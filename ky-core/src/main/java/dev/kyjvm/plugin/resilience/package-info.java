/** Sparing a server in trouble, and getting an answer all the same. */
@NullMarked
package dev.kyjvm.plugin.resilience;

import org.jspecify.annotations.NullMarked;
