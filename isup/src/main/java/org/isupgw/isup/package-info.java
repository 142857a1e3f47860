/**
 * The ISUP codec. The public types of this package, and of no other, are isupgw's Java API. Start
 * at {@link org.isupgw.isup.IsupCodec}, {@link org.isupgw.isup.IsupMessage} and {@link
 * org.isupgw.isup.Parameters}.
 */
package org.isupgw.isup;
