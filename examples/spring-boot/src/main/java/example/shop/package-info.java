/** A service that calls the warehouse through an interface. */
@NullMarked
package example.shop;

import org.jspecify.annotations.NullMarked;
