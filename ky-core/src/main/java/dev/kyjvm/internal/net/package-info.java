/** What all engines share: trust, keys, host patterns and the life of an exchange. */
@NullMarked
package dev.kyjvm.internal.net;

import org.jspecify.annotations.NullMarked;
