/** SCCP, TCAP and INAP. All of it is internal. */
package org.isupgw.inap;
