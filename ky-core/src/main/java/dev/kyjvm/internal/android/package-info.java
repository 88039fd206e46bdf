/** Marks what is not for Android. */
@NullMarked
package dev.kyjvm.internal.android;

import org.jspecify.annotations.NullMarked;
