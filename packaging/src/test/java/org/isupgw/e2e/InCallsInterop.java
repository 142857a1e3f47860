package org.isupgw.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.isupgw.e2e.InCaller.Side;
import org.junit.jupiter.api.Test;

/** tshark on the capture files that the program exports for IN calls. */
class InCallsInterop extends InSite {
  private static final int PCAP_HEADER = 24;

  @Test
  void tsharkReadsTheDialogues() throws Exception {
    Tshark tshark =
        on(
            services(Side.ISUP).reroutesOnBusy(),
            services(Side.SIP).asksForAPin(),
            services(Side.SIP).connectsTemporarily(),
            services(Side.ISUP).handsOff(),
            services(Side.ISUP).assists(),
            services(Side.ISUP).collectsMoreDigits(),
            services(Side.SIP).makesACall(),
            services(Side.ISUP).isPrepaid());

    assertThat(
            tshark.fields(
                "_ws.malformed || _ws.expert.severity >= warning",
                "frame.number",
                "_ws.expert.message"))
        .isEmpty();
    // A line for each call: the operation codes of each message, after < if it is from the SCP.
    String dialogues =
        tshark.fields("sccp", "m3ua.protocol_data_opc", "inap.code.local").stream()
            .map(line -> line.replaceFirst("^100 ?", ">").replaceFirst("^300 ?", "<"))
            .collect(Collectors.joining(" "));
    assertThat(dialogues)
        .isEqualToNormalizingWhitespace(
            """
            >0 <23,20 >24 <34,23,20 >24
            >0 <19,47 >49 <48 >48 <18,20
            >0 <17 <18 <22
            >0 <20
            >16 <19,47 >49 <18,20
            >0 <23,27 >24 <31
            <32,23,31 > >24 <22
            >0 <46,45,35,20 >36 <35 >36,44
            """);
    assertThat(tshark.fields("inap.serviceKey", "inap.serviceKey", "inap.eventTypeBCSM"))
        .containsExactly("10 3", "10 3", "10 3", "10 3", "13 2", "10 3");
    assertThat(tshark.fields("inap.code.local == 24", "inap.eventTypeBCSM"))
        .containsExactly("5", "7", "2", "7");
  }

  /** One file of all the calls' captures, since tshark is slow to start. */
  private Tshark on(JsonNode... records) throws Exception {
    Path file = site.folder.resolve("exported.pcap");
    try (OutputStream out = Files.newOutputStream(file)) {
      int skipped = 0;
      for (JsonNode record : records) {
        byte[] capture = site.api.bytes("/api/v1/calls/" + record.path("id").asText() + "/pcap");
        out.write(capture, skipped, capture.length - skipped);
        skipped = PCAP_HEADER;
      }
    }
    // Each capture numbers its chunks anew, which would look like retransmission.
    return new Tshark(site.folder, file, List.of("-o", "sctp.tsn_analysis:FALSE"));
  }
}
