/** The last stage of a hop: hands the request to the engine, and takes the reply's body from it. */
@NullMarked
package dev.kyjvm.internal.transport;

import org.jspecify.annotations.NullMarked;
