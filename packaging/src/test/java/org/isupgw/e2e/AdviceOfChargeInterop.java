package org.isupgw.e2e;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.CauseValue.NORMAL_CLEARING;

import java.nio.file.Path;
import java.util.List;
import org.isupgw.lab.phone.TestPhone.Transport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Outside programs read our advice of charge. */
class AdviceOfChargeInterop {
  @TempDir Path folder;

  @Test
  void sippIsAdvisedAndKeepsItsCallThoughItRefusesTheInfo() throws Exception {
    try (Site site = new Site(folder)) {
      ChargeBandsIT.withCharges(site).start();
      String scenario = Site.resource("sipp/caller-advised.xml");
      try (Program sipp = Sipp.start(folder, scenario, site.peer.getPort(), site.sip.getPort())) {
        ChargeBandsIT.answersWithBand(site).expectsRelease(NORMAL_CLEARING);
        sipp.endsWith(0);
      }
    }
  }

  @Test
  void tsharkReadsEachBodyAsXml() throws Exception {
    Site site = new Site(folder);
    try (site) {
      ChargeBandsIT.withCharges(site.withPhone(Transport.UDP)).start();
      ChargeBandsIT.advisedCall(site);
    }
    Tshark tshark =
        new Tshark(
            folder, site.captureFile, List.of("-d", "udp.port==" + site.sip.getPort() + ",sip"));
    assertThat(
            tshark.fields(
                "sip && (_ws.malformed || _ws.expert.severity >= warning)", "frame.number"))
        .isEmpty();
    assertThat(tshark.fields("sip && xml", "sip.CSeq.method", "xml.cdata").stream().distinct())
        .containsExactly(
            "INVITE EUR,1.86,1,one-minute,step-function,EUR,0.1",
            "INFO subtotal,EUR,1.96",
            "BYE EUR,1.96");
    assertThat(tshark.fields("sip.Status-Code == 200 && xml && sdp", "sdp.media.media"))
        .contains("audio");
  }
}
