/** Where credentials may go, and which token is current. */
@NullMarked
package dev.kyjvm.internal.auth;

import org.jspecify.annotations.NullMarked;
