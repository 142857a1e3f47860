package org.isupgw.config;

import java.net.InetSocketAddress;

/** Reads {@code console}. */
final class ConsoleSection {
  private ConsoleSection() {}

  static ConsoleConfig read(Section console, Listeners listeners) {
    Value given = console.optional("listen");
    InetSocketAddress listen = given.or(Addresses.loopback(8080), Addresses::local);
    listeners.claim("tcp", listen, given.place());
    return new ConsoleConfig(listen);
  }
}
