/**
 * The cache store on disk. Processes share it without locks: every step that others can see is one atomic creation,
 * renaming or removal of a file.
 */
@NullMarked
package dev.kyjvm.internal.feature.cache.disk;

import org.jspecify.annotations.NullMarked;
