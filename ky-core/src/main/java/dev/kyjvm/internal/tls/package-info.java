/** Certificates, keys and pins: whom to trust, and who to be. */
@NullMarked
package dev.kyjvm.internal.tls;

import org.jspecify.annotations.NullMarked;
