/** Walks the pages of a paginated resource. */
@NullMarked
package dev.kyjvm.internal.read.pages;

import org.jspecify.annotations.NullMarked;
