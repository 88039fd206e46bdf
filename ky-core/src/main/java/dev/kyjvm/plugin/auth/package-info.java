/** Credentials, and their renewal. */
@NullMarked
package dev.kyjvm.plugin.auth;

import org.jspecify.annotations.NullMarked;
