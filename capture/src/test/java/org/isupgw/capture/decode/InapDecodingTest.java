package org.isupgw.capture.decode;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HexFormat;
import org.junit.jupiter.api.Test;

class InapDecodingTest {
  /** A UDT with a CONTINUE that grants a minute. */
  private static final String GRANT =
      "09810305070242f10242f1"
          + "2565234804000000014904000000026c15a113020101020123300b8009a007800202588101ff";

  /** The file's header, that of a frame of 54 octets, and a routing label from 300 to 100. */
  private static final String MTP3_PCAP =
      "d4c3b2a1020004000000000000000000ffff00008d000000"
          + "00000000000000003600000036000000"
          + "8364004b00";

  @Test
  void hexIsSccpAndEveryFieldOfAGrantIsShown() {
    Run run = Run.of("--inap", GRANT);
    assertThat(run.status()).isZero();
    assertThat(run.out())
        .startsWith("CONTINUE ApplyCharging 60 s then release\n")
        .contains("        maxCallPeriodDuration  600\n", "releaseIfdurationExceeded  true\n");
  }

  @Test
  void aCaptureGivesItsSccpOnlyWhenAsked() {
    byte[] capture = HexFormat.of().parseHex(MTP3_PCAP + GRANT);
    assertThat(Run.json(capture).objects()).isEmpty();
    Run run = Run.of(capture, "--inap", "--json", "-");
    assertThat(run.all("label")).containsExactly("CONTINUE ApplyCharging 60 s then release");
    assertThat(run.all("hex")).containsExactly(GRANT);
    assertThat(run.all("dpc")).containsExactly("100");
  }

  @Test
  void whatIsNotSccpIsAFault() {
    Run run = Run.of("--inap", "05000c0200028491");
    assertThat(run.status()).isOne();
    assertThat(run.err()).contains("malformed SCCP: ");
  }
}
