/** Writes a body to a file, and resumes it. */
@NullMarked
package dev.kyjvm.internal.read.download;

import org.jspecify.annotations.NullMarked;
