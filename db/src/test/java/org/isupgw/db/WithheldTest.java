package org.isupgw.db;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class WithheldTest {
  private final CallRecord quoting =
      Calls.diverted().toBuilder()
          .reason("core: 403 Caller 030123456 is barred")
          .callId("4930123456-17@host")
          .detail("callingOut", "+4931999000")
          .detail("attempt1", "core, cause 21: no diversion from 040777888")
          .build();

  @Test
  void noFieldShowsAWithheldNumberInAnyForm() {
    StoredRecord masked = Withheld.mask(new StoredRecord("gw1", 1, quoting));

    assertThat(RecordJson.write(masked))
        .doesNotContain("30123456", "999000", "777888", "555666")
        .contains("+3612345678", "core: 403 Caller withheld is barred", "withheld-17@host");
  }

  @Test
  void eachRestrictionHidesOnlyItsOwnNumbers() {
    CallRecord openCaller = quoting.toBuilder().callingRestricted(false).build();
    CallRecord undiverted = openCaller.toBuilder().diversion(Diversion.NONE).build();

    assertThat(Withheld.mask(openCaller).calling()).isEqualTo("+4930123456");
    assertThat(Withheld.mask(openCaller).diversion().redirecting()).isEqualTo("withheld");
    assertThat(Withheld.mask(undiverted)).isEqualTo(undiverted);
  }

  @Test
  void withheldCallerIsAlsoHiddenAsADivertingNumber() {
    Diversion open = new Diversion("+4930123456", "+4940777888", "busy", false);

    assertThat(Withheld.mask(quoting.toBuilder().diversion(open).build()).diversion())
        .isEqualTo(new Diversion("withheld", "+4940777888", "busy", false));
  }

  @Test
  void chargingInformationIsHiddenWithTheNumberThatItMayEncode() {
    CallRecord charged = quoting.toBuilder().detail("chargingInformation1", "9403214365").build();

    assertThat(Withheld.mask(charged).details()).containsEntry("chargingInformation1", "withheld");
  }

  @Test
  void aRecordedAccessNetworkIsHiddenWithTheLocation() {
    String key = "header.p-access-network-info";
    CallRecord located = quoting.toBuilder().detail(key, "GSTN;gstn-location=031787").build();
    CallRecord open =
        located.toBuilder().callingRestricted(false).diversion(Diversion.NONE).build();
    CallRecord restricted = open.toBuilder().detail("locationRestricted", "true").build();

    assertThat(Withheld.mask(located).details()).containsEntry(key, "withheld");
    assertThat(Withheld.mask(restricted).details()).containsEntry(key, "withheld");
    assertThat(Withheld.mask(open)).isEqualTo(open);
  }

  @Test
  void builderCopiesEveryField() {
    assertThat(quoting.toBuilder().build()).isEqualTo(quoting);
  }
}
