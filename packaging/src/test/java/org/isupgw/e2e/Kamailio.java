package org.isupgw.e2e;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Kamailio as a record-routing proxy. */
final class Kamailio {
  private Kamailio() {}

  /**
   * It listens on the first two ports, asks the gateway for a password, and sends its calls to the
   * third.
   */
  static Program start(Site site, int plain, int sipI, int behind, String password)
      throws IOException {
    return start(
        site,
        Site.resource("kamailio.cfg")
            .replace("{plain}", Integer.toString(plain))
            .replace("{sip-i}", Integer.toString(sipI))
            .replace("{sipp}", Integer.toString(behind))
            .replace("{password}", password));
  }

  /** It forks the gateway's calls to two callees, and others twice to the gateway. */
  static Program forking(Site site, int own, int first, int second) throws IOException {
    Program kamailio =
        start(
            site,
            Site.resource("kamailio-forks.cfg")
                .replace("{own}", Integer.toString(own))
                .replace("{first}", Integer.toString(first))
                .replace("{second}", Integer.toString(second)));
    kamailio.listensOnUdp(own);
    return kamailio;
  }

  private static Program start(Site site, String configuration) throws IOException {
    Path file = site.folder.resolve("kamailio.cfg");
    Files.writeString(
        file, configuration.replace("{gateway}", Integer.toString(site.sip.getPort())));
    String here = site.folder.toString();
    List<String> command =
        List.of("/usr/sbin/kamailio", "-DD", "-E", "-f", file.toString(), "-Y", here, "-w", here);
    Program kamailio = Program.start(site.folder, command);
    kamailio.prints("Listening on");
    return kamailio;
  }
}
