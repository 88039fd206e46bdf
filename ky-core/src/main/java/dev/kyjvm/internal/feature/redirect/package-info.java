/** Follows redirects, by the Fetch standard. */
@NullMarked
package dev.kyjvm.internal.feature.redirect;

import org.jspecify.annotations.NullMarked;
