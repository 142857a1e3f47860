package org.isupgw.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import org.isupgw.lab.FreePorts;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Mutual TLS with OpenSSL at the far end, and with RSA certificates from its authority. */
class OpensslInterop extends SharedSite {
  private static final String AS_CARRIER = " -cert carrier.crt -key carrier.key";
  private static final String CHECKING =
      " -CAfile ca.crt -verify_return_error -verify_hostname gw.test";

  private final int peerPort = FreePorts.next();

  @Override
  void prepare() throws Exception {
    for (String name : List.of("ca", "gw", "carrier")) {
      certify(name, "");
    }
    TlsIT.useTls(site, peerPort, "ca.crt");
    site.edit("tlsName: carrier.test", "tlsName: carrier.test\n      probe: 1s").withExchange();
    Files.writeString(
        site.folder.resolve("options"),
        """
        OPTIONS sip:gw.test SIP/2.0
        Via: SIP/2.0/TLS carrier.test;branch=z9hG4bK1
        From: <sip:carrier.test>;tag=1
        To: <sip:gw.test>
        Call-ID: 1
        CSeq: 1 OPTIONS
        Content-Length: 0

        """);
  }

  @ParameterizedTest
  @ValueSource(strings = {" -tls1_2", " -tls1_3"})
  void itsClientIsAnswered(String version) throws IOException {
    try (Program client = client(version + AS_CARRIER)) {
      assertThat(client.prints("SIP/2.0 (\\d+)").group(1)).isEqualTo("200");
    }
  }

  @Test
  void itsClientIsRefusedWithoutACertificate() throws Exception {
    try (Program client = client(" -tls1_2")) {
      assertThat(client.endsWith(1)).doesNotContain("SIP/2.0");
    }
    site.gateway.prints("Dropped a SIP message from tls:.*TLS failed");
  }

  @Test
  void itsServerIsProbed() throws IOException {
    String command = "openssl s_server -Verify 2 -accept 127.0.0.1:" + peerPort;
    try (Program server =
        Program.start(site.folder, List.of((command + AS_CARRIER + CHECKING).split(" ")))) {
      server.prints("OPTIONS sip:localhost:\\d+ SIP/2.0\\s+Via: SIP/2.0/TLS");
    }
    site.gateway.prints("SIP peer core is down at tls:");
  }

  @Test
  void aRenewedCertificateIsShownAfterAReload() throws Exception {
    certify("gw", "/O=renewed");
    assertThat(site.api.post("/api/v1/config/reload")).isEqualTo(200);
    try (Program client = client(AS_CARRIER)) {
      client.prints("depth=0 CN ?= ?gw, O ?= ?renewed");
      client.prints("SIP/2.0 200");
    }
  }

  private void certify(String name, String moreOfSubject) throws Exception {
    String request =
        "openssl req -x509 -newkey rsa:2048 -nodes -keyout %1$s.key -out %1$s.crt -subj /CN=%1$s%2$s";
    String issued = " -CA ca.crt -CAkey ca.key -addext subjectAltName=DNS:%1$s.test";
    String command =
        (name.equals("ca") ? request : request + issued).formatted(name, moreOfSubject);
    Program.linesOf(site.folder, List.of(command.split(" ")));
  }

  private Program client(String options) throws IOException {
    String command = "exec openssl s_client -quiet -crlf -connect 127.0.0.1:" + site.sip.getPort();
    return Program.start(
        site.folder, List.of("sh", "-c", command + options + CHECKING + " <options"));
  }
}
