/** The formats other than JSON that a client has been given. */
@NullMarked
package dev.kyjvm.internal.format.media;

import org.jspecify.annotations.NullMarked;
