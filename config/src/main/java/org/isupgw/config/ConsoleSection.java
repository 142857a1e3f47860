package org.isupgw.config;

import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.Optional;

/** Reads {@code console}. */
final class ConsoleSection {
  private ConsoleSection() {}

  static ConsoleConfig read(Section console, Listeners listeners, Path baseDir) {
    Value given = console.optional("listen");
    InetSocketAddress listen = given.or(Addresses.loopback(8080), Addresses::local);
    listeners.claim("tcp", listen, given.place());
    Value tls = console.optional("tls");
    if (tls.isPresent()) {
      return new ConsoleConfig(
          listen, new TlsSection(baseDir, tls.place().document().inputs()).identity(tls.section()));
    }
    if (!listen.getAddress().isLoopbackAddress()) {
      given
          .place()
          .warn(
              "passwords and call records would cross the network in clear",
              "add console.tls, or listen on 127.0.0.1");
    }
    return new ConsoleConfig(listen, Optional.empty());
  }
}
