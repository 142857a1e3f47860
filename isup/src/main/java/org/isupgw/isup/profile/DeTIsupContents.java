package org.isupgw.isup.profile;

import static org.isupgw.isup.MessageType.ACM;
import static org.isupgw.isup.MessageType.ANM;
import static org.isupgw.isup.MessageType.APM;
import static org.isupgw.isup.MessageType.CHGE;
import static org.isupgw.isup.MessageType.CHGEA;
import static org.isupgw.isup.MessageType.CON;
import static org.isupgw.isup.MessageType.EHZA;
import static org.isupgw.isup.MessageType.FAC;
import static org.isupgw.isup.MessageType.IAM;
import static org.isupgw.isup.MessageType.PRI;
import static org.isupgw.isup.MessageType.REL;
import static org.isupgw.isup.Parameters.APPLICATION_TRANSPORT;
import static org.isupgw.isup.Parameters.BUSINESS_GROUP;
import static org.isupgw.isup.Parameters.CALLED_IN_NUMBER;
import static org.isupgw.isup.Parameters.CALLED_NUMBER;
import static org.isupgw.isup.Parameters.CALLING_CATEGORY;
import static org.isupgw.isup.Parameters.CALLING_NUMBER;
import static org.isupgw.isup.Parameters.CHARGED_PARTY;
import static org.isupgw.isup.Parameters.CHARGE_BAND;
import static org.isupgw.isup.Parameters.CHARGING_INFORMATION;
import static org.isupgw.isup.Parameters.CUG_INTERLOCK;
import static org.isupgw.isup.Parameters.DUAL_HOMING;
import static org.isupgw.isup.Parameters.EXCHANGE_TRUNK;
import static org.isupgw.isup.Parameters.GENERIC_DIGITS;
import static org.isupgw.isup.Parameters.GENERIC_NUMBER;
import static org.isupgw.isup.Parameters.HOP_COUNTER;
import static org.isupgw.isup.Parameters.IN_CONTAINER;
import static org.isupgw.isup.Parameters.NATIONAL_ANSWER;
import static org.isupgw.isup.Parameters.NATIONAL_CALL;
import static org.isupgw.isup.Parameters.NATIONAL_CCNR_POSSIBLE;
import static org.isupgw.isup.Parameters.NATIONAL_FACILITY;
import static org.isupgw.isup.Parameters.NATIONAL_FACILITY_PROGRESS;
import static org.isupgw.isup.Parameters.NATURE_OF_CONNECTION;
import static org.isupgw.isup.Parameters.ORIGINATING_CUSTOMER;
import static org.isupgw.isup.Parameters.PRIORITY_CLASS;
import static org.isupgw.isup.Parameters.QUERY_ON_RELEASE;
import static org.isupgw.isup.Parameters.REDIRECTION_INFORMATION;
import static org.isupgw.isup.Parameters.REMOTE_OPERATIONS;
import static org.isupgw.isup.Parameters.SIGNALLING_POINT_CODE;
import static org.isupgw.isup.Parameters.SPV;
import static org.isupgw.isup.Parameters.SSP;
import static org.isupgw.isup.Parameters.TRANSIT_NETWORK;
import static org.isupgw.isup.Parameters.TRANSMISSION_MEDIUM;
import static org.isupgw.isup.Parameters.TRANSMISSION_MEDIUM_PRIME;
import static org.isupgw.isup.Parameters.TRANSMISSION_MEDIUM_USED;
import static org.isupgw.isup.Parameters.USER_SERVICE_INFORMATION_PRIME;
import static org.isupgw.isup.Parameters.USER_TELESERVICE;
import static org.isupgw.isup.profile.Remedy.DROP;
import static org.isupgw.isup.profile.Remedy.release;
import static org.isupgw.isup.profile.Remedy.use;
import static org.isupgw.isup.profile.ValueRule.LENGTH;
import static org.isupgw.isup.profile.ValueRule.NATURE;
import static org.isupgw.isup.profile.ValueRule.only;

import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** 163 TR 75.98 §3, §4 and §Annex ZA: what the messages of T-ISUP hold. */
final class DeTIsupContents {
  private static final List<ValueRule> VALUES =
      List.of(
          // §3.54: no multirate.
          only(TRANSMISSION_MEDIUM, "medium", "0 2 3 6", release(65)),
          // §3.35: no check on this circuit. A COT follows all the same, so it is announced.
          only(NATURE_OF_CONNECTION, "continuityCheck", "0 2", use(2)),
          // §3.11, and Annex A for "unknown".
          only(CALLING_CATEGORY, "category", "1-13 15", use(10)),
          // §3.9 and §3.10.
          only(CALLED_NUMBER, NATURE, "1 3 4", release(28)),
          only(CALLING_NUMBER, NATURE, "1 3 4", DROP),
          only(CALLING_NUMBER, "plan", "1", DROP),
          only(CALLING_NUMBER, "presentation", "0-2", use(1)),
          // Annex E 8: a number that nobody checked belongs in the generic number.
          only(CALLING_NUMBER, "screening", "1 3", DROP).whenSent(),
          // §3.45.
          only(REDIRECTION_INFORMATION, LENGTH, "2", use(2)).whenSent(),
          // §3.53. Without its carrier the call would go the wrong way.
          only(TRANSIT_NETWORK, "type", "2", release(91)),
          only(TRANSIT_NETWORK, "plan", "0 1", release(91)),
          // §2.9.5: these are required, though in the optional part.
          only(CHARGE_BAND, LENGTH, "1", DROP).onReceipt(release(95)),
          only(NATIONAL_FACILITY_PROGRESS, "progress", "1-10", DROP).onReceipt(release(95)));

  /** §4, whose tables count a parameter's name and length too. A number is never cut short. */
  private static final List<ValueRule> LENGTHS =
      Stream.of(
              // 3.75. An SCP's charging information may be longer.
              only(CHARGED_PARTY, LENGTH, "0-16", use(16)),
              only(GENERIC_NUMBER, LENGTH, "2-11", DROP),
              only(CALLED_IN_NUMBER, LENGTH, "2-10", DROP),
              only(IN_CONTAINER, LENGTH, "1-20", DROP),
              // 3.115: a point code, and a trunk's name of up to eleven characters.
              only(EXCHANGE_TRUNK, LENGTH, "2-13", use(13)),
              only(CUG_INTERLOCK, LENGTH, "4", use(4)),
              only(HOP_COUNTER, LENGTH, "1", use(1)),
              only(PRIORITY_CLASS, LENGTH, "1", use(1)),
              only(SPV, LENGTH, "1", use(1)),
              only(BUSINESS_GROUP, LENGTH, "7", use(7)),
              only(NATIONAL_CALL, LENGTH, "4", use(4)),
              only(NATIONAL_ANSWER, LENGTH, "4", use(4)),
              only(NATIONAL_FACILITY, LENGTH, "1-10", use(10)))
          .map(ValueRule::whenSent)
          .toList();

  private DeTIsupContents() {}

  static void apply(Profile.Builder profile) {
    Version3.apply(profile);
    parameters(profile);
    instructions(profile);
    profile
        .withMessages(APM, PRI)
        .values(CommonValues.LINK_BY_LINK)
        // §3.9: and hex D, for ported numbers.
        .values(CommonValues.calledSignals("0-9 11-13 15"))
        .values(VALUES)
        .values(LENGTHS)
        .set(Formatting.MAX_DIGITS, 22)
        .set(Formatting.READS_SPARE_BITS, true)
        .set(Formatting.NEVER_DISCARDED, Set.of(IAM, ACM, CON, ANM))
        .set(Formatting.POINT_CODE_IN_REL, true)
        // Annex C: the IAM of a call from a network without ISUP.

        .iamDefault(IamIndicator.INTERWORKING, 1)
        .iamDefault(IamIndicator.ISUP_ALL_THE_WAY, 0)
        .iamDefault(IamIndicator.ISUP_PREFERENCE, 1);
  }

  private static void parameters(Profile.Builder profile) {
    profile
        .withoutParameters(USER_TELESERVICE)
        .withParameters(SIGNALLING_POINT_CODE, REMOTE_OPERATIONS, CHARGED_PARTY, GENERIC_DIGITS)
        .withParameters(PRIORITY_CLASS, CHARGING_INFORMATION, SSP, SPV, EXCHANGE_TRUNK, DUAL_HOMING)
        .withParameters(ORIGINATING_CUSTOMER, NATIONAL_CCNR_POSSIBLE, IN_CONTAINER)
        .withParameters(QUERY_ON_RELEASE, BUSINESS_GROUP)
        // Annex X 2.1: some exchanges use these in place of PRI and APM.
        .alsoIn(Set.of(REL, FAC), APPLICATION_TRANSPORT)
        // NP.FF, in each of its forms.
        .withParameters(NATIONAL_CALL, CHARGE_BAND, NATIONAL_ANSWER, NATIONAL_FACILITY)
        .withParameters(NATIONAL_FACILITY_PROGRESS);
  }

  /** Where the text leaves a bit open, it is 0. */
  private static void instructions(Profile.Builder profile) {
    profile
        .instruct("82", EHZA, CHGE, CHGEA)
        .instruct("c0", CHARGED_PARTY, NATIONAL_CCNR_POSSIBLE)
        .instruct("d0", PRIORITY_CLASS, SSP, EXCHANGE_TRUNK, ORIGINATING_CUSTOMER, IN_CONTAINER)
        .instruct("d0", QUERY_ON_RELEASE, BUSINESS_GROUP, DUAL_HOMING)
        .instruct("92", CHARGING_INFORMATION)
        .instruct("82", REMOTE_OPERATIONS)
        .secondInstructionOctet(0x80)
        .instruct("03 82", TRANSIT_NETWORK)
        .instruct("51 83", TRANSMISSION_MEDIUM_PRIME, TRANSMISSION_MEDIUM_USED)
        .instruct("51 83", USER_SERVICE_INFORMATION_PRIME);
  }
}
