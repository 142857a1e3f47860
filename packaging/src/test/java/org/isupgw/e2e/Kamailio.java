package org.isupgw.e2e;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Kamailio as a record-routing proxy, which asks the gateway for a password. */
final class Kamailio {
  private Kamailio() {}

  /** It listens on the first two ports, and sends the gateway's calls to the third. */
  static Program start(Site site, int plain, int sipI, int behind, String password)
      throws IOException {
    Path file = site.folder.resolve("kamailio.cfg");
    Files.writeString(
        file,
        Site.resource("kamailio.cfg")
            .replace("{plain}", Integer.toString(plain))
            .replace("{sip-i}", Integer.toString(sipI))
            .replace("{gateway}", Integer.toString(site.sip.getPort()))
            .replace("{sipp}", Integer.toString(behind))
            .replace("{password}", password));
    String here = site.folder.toString();
    List<String> command =
        List.of("/usr/sbin/kamailio", "-DD", "-E", "-f", file.toString(), "-Y", here, "-w", here);
    Program kamailio = Program.start(site.folder, command);
    kamailio.prints("Listening on");
    return kamailio;
  }
}
