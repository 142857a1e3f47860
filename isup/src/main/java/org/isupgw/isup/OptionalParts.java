package org.isupgw.isup;

import static org.isupgw.isup.Parameters.ACCESS_DELIVERY;
import static org.isupgw.isup.Parameters.ACCESS_TRANSPORT;
import static org.isupgw.isup.Parameters.APPLICATION_TRANSPORT;
import static org.isupgw.isup.Parameters.AUTOMATIC_REROUTING;
import static org.isupgw.isup.Parameters.BACKWARD_CALL;
import static org.isupgw.isup.Parameters.BACKWARD_CAT;
import static org.isupgw.isup.Parameters.BACKWARD_GVNS;
import static org.isupgw.isup.Parameters.BUSINESS_GROUP;
import static org.isupgw.isup.Parameters.CALLED_IN_NUMBER;
import static org.isupgw.isup.Parameters.CALLING_GEODETIC_LOCATION;
import static org.isupgw.isup.Parameters.CALLING_NUMBER;
import static org.isupgw.isup.Parameters.CALL_DIVERSION;
import static org.isupgw.isup.Parameters.CALL_HISTORY;
import static org.isupgw.isup.Parameters.CALL_REFERENCE;
import static org.isupgw.isup.Parameters.CALL_TRANSFER_NUMBER;
import static org.isupgw.isup.Parameters.CARRIER_SELECTION;
import static org.isupgw.isup.Parameters.CAUSE;
import static org.isupgw.isup.Parameters.CCNR_POSSIBLE;
import static org.isupgw.isup.Parameters.CCSS;
import static org.isupgw.isup.Parameters.CIRCUIT_ASSIGNMENT_MAP;
import static org.isupgw.isup.Parameters.COLLECT_CALL_REQUEST;
import static org.isupgw.isup.Parameters.CONFERENCE_TREATMENT;
import static org.isupgw.isup.Parameters.CONGESTION_LEVEL;
import static org.isupgw.isup.Parameters.CONNECTED_NUMBER;
import static org.isupgw.isup.Parameters.CONNECTION_REQUEST;
import static org.isupgw.isup.Parameters.CORRELATION_ID;
import static org.isupgw.isup.Parameters.CUG_INTERLOCK;
import static org.isupgw.isup.Parameters.DISPLAY;
import static org.isupgw.isup.Parameters.DIVERSION_TREATMENT;
import static org.isupgw.isup.Parameters.DUAL_HOMING;
import static org.isupgw.isup.Parameters.ECHO_CONTROL;
import static org.isupgw.isup.Parameters.FORWARD_CAT;
import static org.isupgw.isup.Parameters.FORWARD_GVNS;
import static org.isupgw.isup.Parameters.FREEPHONE;
import static org.isupgw.isup.Parameters.GENERIC_DIGITS;
import static org.isupgw.isup.Parameters.GENERIC_NOTIFICATION;
import static org.isupgw.isup.Parameters.GENERIC_NUMBER;
import static org.isupgw.isup.Parameters.GENERIC_REFERENCE;
import static org.isupgw.isup.Parameters.HOP_COUNTER;
import static org.isupgw.isup.Parameters.IEPS_CALL_INFORMATION;
import static org.isupgw.isup.Parameters.IN_CONTAINER;
import static org.isupgw.isup.Parameters.LOCATION_NUMBER;
import static org.isupgw.isup.Parameters.MLPP_PRECEDENCE;
import static org.isupgw.isup.Parameters.NATIONAL_ANSWER;
import static org.isupgw.isup.Parameters.NATIONAL_CALL;
import static org.isupgw.isup.Parameters.NATIONAL_CCNR_POSSIBLE;
import static org.isupgw.isup.Parameters.NETWORK_MANAGEMENT_CONTROLS;
import static org.isupgw.isup.Parameters.NETWORK_SPECIFIC_FACILITY;
import static org.isupgw.isup.Parameters.OFFERING_TREATMENT;
import static org.isupgw.isup.Parameters.OPTIONAL_BACKWARD_CALL;
import static org.isupgw.isup.Parameters.OPTIONAL_FORWARD_CALL;
import static org.isupgw.isup.Parameters.ORIGINAL_CALLED_NUMBER;
import static org.isupgw.isup.Parameters.ORIGINATING_CUSTOMER;
import static org.isupgw.isup.Parameters.ORIGINATION_ISC_POINT_CODE;
import static org.isupgw.isup.Parameters.PARAMETER_COMPATIBILITY;
import static org.isupgw.isup.Parameters.PRIORITY_CLASS;
import static org.isupgw.isup.Parameters.PROPAGATION_DELAY;
import static org.isupgw.isup.Parameters.QUERY_ON_RELEASE;
import static org.isupgw.isup.Parameters.REDIRECTING_NUMBER;
import static org.isupgw.isup.Parameters.REDIRECTION_INFORMATION;
import static org.isupgw.isup.Parameters.REDIRECTION_NUMBER;
import static org.isupgw.isup.Parameters.REDIRECTION_NUMBER_RESTRICTION;
import static org.isupgw.isup.Parameters.REDIRECT_CAPABILITY;
import static org.isupgw.isup.Parameters.REDIRECT_COUNTER;
import static org.isupgw.isup.Parameters.REMOTE_OPERATIONS;
import static org.isupgw.isup.Parameters.SCF_ID;
import static org.isupgw.isup.Parameters.SERVICE_ACTIVATION;
import static org.isupgw.isup.Parameters.SIGNALLING_POINT_CODE;
import static org.isupgw.isup.Parameters.SPV;
import static org.isupgw.isup.Parameters.SSP;
import static org.isupgw.isup.Parameters.TRANSIT_NETWORK;
import static org.isupgw.isup.Parameters.TRANSMISSION_MEDIUM_PRIME;
import static org.isupgw.isup.Parameters.TRANSMISSION_MEDIUM_USED;
import static org.isupgw.isup.Parameters.UID_ACTION;
import static org.isupgw.isup.Parameters.UID_CAPABILITY;
import static org.isupgw.isup.Parameters.USER_SERVICE_INFORMATION;
import static org.isupgw.isup.Parameters.USER_SERVICE_INFORMATION_PRIME;
import static org.isupgw.isup.Parameters.USER_TELESERVICE;
import static org.isupgw.isup.Parameters.USER_TO_USER;
import static org.isupgw.isup.Parameters.USER_TO_USER_INDICATORS;
import static org.isupgw.isup.Parameters.VED_INFORMATION;

import java.util.List;
import java.util.stream.Stream;

/**
 * The optional parameters of the messages that have too many to list in their {@link MessageType}
 * row.
 */
final class OptionalParts {
  static final List<Parameter<?>> IAM =
      List.of(
          CALLING_NUMBER,
          OPTIONAL_FORWARD_CALL,
          TRANSIT_NETWORK,
          CALL_REFERENCE,
          REDIRECTING_NUMBER,
          REDIRECTION_INFORMATION,
          ORIGINAL_CALLED_NUMBER,
          CUG_INTERLOCK,
          CONNECTION_REQUEST,
          USER_TO_USER,
          USER_TO_USER_INDICATORS,
          ACCESS_TRANSPORT,
          USER_SERVICE_INFORMATION,
          USER_SERVICE_INFORMATION_PRIME,
          USER_TELESERVICE,
          TRANSMISSION_MEDIUM_PRIME,
          GENERIC_NUMBER,
          GENERIC_DIGITS,
          GENERIC_NOTIFICATION,
          GENERIC_REFERENCE,
          LOCATION_NUMBER,
          PROPAGATION_DELAY,
          NETWORK_SPECIFIC_FACILITY,
          ORIGINATION_ISC_POINT_CODE,
          REMOTE_OPERATIONS,
          SERVICE_ACTIVATION,
          MLPP_PRECEDENCE,
          CCSS,
          FREEPHONE,
          HOP_COUNTER,
          ECHO_CONTROL,
          FORWARD_GVNS,
          NETWORK_MANAGEMENT_CONTROLS,
          CIRCUIT_ASSIGNMENT_MAP,
          CORRELATION_ID,
          SCF_ID,
          CALLED_IN_NUMBER,
          DIVERSION_TREATMENT,
          OFFERING_TREATMENT,
          CONFERENCE_TREATMENT,
          UID_CAPABILITY,
          COLLECT_CALL_REQUEST,
          REDIRECT_CAPABILITY,
          REDIRECT_COUNTER,
          CALLING_GEODETIC_LOCATION,
          FORWARD_CAT,
          AUTOMATIC_REROUTING,
          IEPS_CALL_INFORMATION,
          VED_INFORMATION,
          APPLICATION_TRANSPORT,
          PARAMETER_COMPATIBILITY,
          PRIORITY_CLASS,
          NATIONAL_CALL,
          SSP,
          SPV,
          ORIGINATING_CUSTOMER,
          BUSINESS_GROUP,
          IN_CONTAINER,
          QUERY_ON_RELEASE,
          CARRIER_SELECTION);

  static final List<Parameter<?>> REL =
      List.of(
          CONGESTION_LEVEL,
          USER_TO_USER,
          USER_TO_USER_INDICATORS,
          ACCESS_TRANSPORT,
          ACCESS_DELIVERY,
          REDIRECTION_INFORMATION,
          REDIRECTION_NUMBER,
          REDIRECTION_NUMBER_RESTRICTION,
          REDIRECT_COUNTER,
          SIGNALLING_POINT_CODE,
          NETWORK_SPECIFIC_FACILITY,
          REMOTE_OPERATIONS,
          DISPLAY,
          AUTOMATIC_REROUTING,
          PARAMETER_COMPATIBILITY,
          QUERY_ON_RELEASE,
          DUAL_HOMING);

  /** What ACM, CON, ANM and CPG may all carry. */
  private static final List<Parameter<?>> BACKWARD =
      List.of(
          OPTIONAL_BACKWARD_CALL,
          CALL_REFERENCE,
          USER_TO_USER_INDICATORS,
          USER_TO_USER,
          ACCESS_TRANSPORT,
          ACCESS_DELIVERY,
          GENERIC_NOTIFICATION,
          TRANSMISSION_MEDIUM_USED,
          ECHO_CONTROL,
          REDIRECTION_NUMBER,
          REDIRECTION_NUMBER_RESTRICTION,
          NETWORK_SPECIFIC_FACILITY,
          REMOTE_OPERATIONS,
          SERVICE_ACTIVATION,
          CONFERENCE_TREATMENT,
          APPLICATION_TRANSPORT,
          PARAMETER_COMPATIBILITY);

  static final List<Parameter<?>> ACM =
      backwardAnd(
          CAUSE, CALL_DIVERSION, UID_ACTION, CCNR_POSSIBLE, BACKWARD_CAT, NATIONAL_CCNR_POSSIBLE);

  static final List<Parameter<?>> CON =
      backwardAnd(CONNECTED_NUMBER, GENERIC_NUMBER, CALL_HISTORY, BACKWARD_GVNS);

  static final List<Parameter<?>> ANM =
      backwardAnd(
          BACKWARD_CALL,
          CONNECTED_NUMBER,
          GENERIC_NUMBER,
          CALL_HISTORY,
          BACKWARD_GVNS,
          DISPLAY,
          NATIONAL_ANSWER,
          SPV);

  static final List<Parameter<?>> CPG =
      backwardAnd(
          BACKWARD_CALL,
          CAUSE,
          CALL_DIVERSION,
          CONNECTED_NUMBER,
          GENERIC_NUMBER,
          CALL_TRANSFER_NUMBER,
          CALL_HISTORY,
          BACKWARD_GVNS,
          UID_ACTION,
          CCNR_POSSIBLE,
          BACKWARD_CAT,
          NATIONAL_CCNR_POSSIBLE);

  private OptionalParts() {}

  private static List<Parameter<?>> backwardAnd(Parameter<?>... own) {
    return Stream.concat(BACKWARD.stream(), Stream.of(own)).toList();
  }
}
