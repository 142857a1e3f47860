package org.isupgw.isup;

import static org.assertj.core.api.Assertions.assertThat;
import static org.isupgw.isup.MessageType.ANM;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.MessageType.IRS;
import static org.isupgw.isup.MessageType.REL;
import static org.isupgw.isup.Parameters.CALLED_IN_NUMBER;
import static org.isupgw.isup.Parameters.CALLED_NUMBER;
import static org.isupgw.isup.Parameters.CALLING_CATEGORY;
import static org.isupgw.isup.Parameters.CAUSE;
import static org.isupgw.isup.Parameters.CHARGED_PARTY;
import static org.isupgw.isup.Parameters.CONFERENCE_TREATMENT;
import static org.isupgw.isup.Parameters.CORRELATION_ID;
import static org.isupgw.isup.Parameters.DISPLAY;
import static org.isupgw.isup.Parameters.DIVERSION_TREATMENT;
import static org.isupgw.isup.Parameters.FORWARD_CALL;
import static org.isupgw.isup.Parameters.NATURE_OF_CONNECTION;
import static org.isupgw.isup.Parameters.OFFERING_TREATMENT;
import static org.isupgw.isup.Parameters.SCF_ID;
import static org.isupgw.isup.Parameters.TRANSMISSION_MEDIUM;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.isupgw.isup.profile.InParameters;
import org.isupgw.isup.profile.Profiles;
import org.isupgw.isup.screen.Outgoing;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** tshark reads the eight parameters of ETR 164 and their instructions, as a profile sends them. */
class InParametersInterop {
  private static final IsupMessage SETUP =
      IsupMessage.of(IAM)
          .with(NATURE_OF_CONNECTION, NatureOfConnection.EMPTY)
          .with(FORWARD_CALL, ForwardCall.EMPTY)
          .with(CALLING_CATEGORY, Category.ORDINARY)
          .with(TRANSMISSION_MEDIUM, Medium.SPEECH)
          .with(CALLED_NUMBER, PartyNumber.of(NatureOfAddress.NATIONAL, "30111"));

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"itu", "etsi-v2"})
  void valuesAndInstructionsAreThoseOfAnnexB(String name) throws Exception {
    IsupMessage rel =
        IsupMessage.of(REL).with(CAUSE, Cause.of(CauseValue.NORMAL_UNSPECIFIED, Location.TRANSIT));
    Map<String, IsupMessage> messages = new LinkedHashMap<>();
    messages.put(
        "call_to_be_diverted_ind",
        SETUP.with(DIVERSION_TREATMENT, Treatment.Diversion.NOT_ALLOWED));
    messages.put(
        "called_in_number",
        SETUP.with(CALLED_IN_NUMBER, PartyNumber.of(NatureOfAddress.NATIONAL, "8001234")));
    messages.put(
        "call_to_be_offered_ind", SETUP.with(OFFERING_TREATMENT, Treatment.Offering.ALLOWED));
    messages.put(
        "charged_party_identification", IsupMessage.of(IRS).with(CHARGED_PARTY, Octets.of(1, 2)));
    messages.put(
        "conference_acceptance_ind",
        IsupMessage.of(ANM).with(CONFERENCE_TREATMENT, Treatment.Conference.REJECT));
    messages.put("correlation_id", SETUP.with(CORRELATION_ID, Octets.of(0, 0x21)));
    messages.put("display_information", rel.with(DISPLAY, "Hi"));
    messages.put("scf_id", SETUP.with(SCF_ID, Octets.of(7)));
    Outgoing screen =
        new Outgoing(InParameters.extend(Profiles.named(name).orElseThrow()), new PointCode(100));

    List<String> values = messages.keySet().stream().map(field -> "isup." + field).toList();
    List<String> instruction =
        List.of(
            "isup.upgraded_parameter",
            "isup.instruction_indicators",
            "isup.Pass_on_not_possible_ind");
    List<Map<String, String>> rows =
        new Tshark(folder)
            .read(
                messages.values().stream().map(one -> screen.screen(one).message()).toList(),
                Stream.concat(values.stream(), instruction.stream()).toList());

    List<String> read = new ArrayList<>();
    for (int i = 0; i < rows.size(); i++) {
      Stream<String> fields = Stream.concat(Stream.of(values.get(i)), instruction.stream());
      read.add(String.join(" ", fields.map(rows.get(i)::get).toList()));
    }
    assertThat(read)
        .containsExactly(
            "2 110 0xc0 0x02",
            "8001234 111 0xc0 0x02",
            "2 112 0xc0 0x02",
            "0102 113 0xc0 0x02",
            "2 114 0xc0 0x02",
            "0021 101 0x80 0x00",
            "4869 115 0xc0 0x02",
            "07 102 0x80 0x00");
  }
}
