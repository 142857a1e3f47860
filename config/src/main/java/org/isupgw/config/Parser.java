package org.isupgw.config;

/** Turns a value, exactly as it was typed, into its type. */
interface Parser<T> {
  T parse(String text) throws BadValue;
}
