package org.isupgw.e2e;

import java.io.IOException;
import org.isupgw.lab.media.OsmoMgw;
import org.isupgw.lab.phone.TestPhone.Transport;
import org.junit.jupiter.api.AfterAll;

/** Tests that share one gateway process, with osmo-mgw as its media gateway. */
abstract class OsmoMgwSite extends SharedSite {
  OsmoMgw mgw;

  @Override
  void prepare() throws IOException {
    mgw = new OsmoMgw(site.folder);
    site.withPhone(Transport.UDP)
        .withExchange()
        .edit(
            ":" + site.mediaGateway.address().getPort() + "\n",
            ":" + mgw.address().getPort() + "\n    auditInterval: 500ms\n    keepCalls: 10s\n")
        .edit("\"ds/e1-{span}/{timeslot}@mg1\"", "\"rtpbridge/{cic:x}@mgw\"");
  }

  @AfterAll
  void stopMgw() {
    mgw.close();
  }
}
