/** Decides where a request may connect: resolvers, blocks of addresses, and which addresses are public. */
@NullMarked
package dev.kyjvm.internal.address;

import org.jspecify.annotations.NullMarked;
