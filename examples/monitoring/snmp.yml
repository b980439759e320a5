# A module for Prometheus's snmp_exporter 0.21, as Debian 12 has it. It needs no MIB files.
# docs/monitoring.md has the commands, and says what each metric means.

gmpls:
  version: 2
  auth: {community: public}
  walk:
    - 1.3.6.1.2.1.2.2.1.8            # ifOperStatus
    - 1.3.6.1.2.1.10.166.2.1.1.1.6   # mplsInterfaceTotalBandwidth
    - 1.3.6.1.2.1.10.166.2.1.1.1.7   # mplsInterfaceAvailableBandwidth
    - 1.3.6.1.2.1.10.166.3.2.2.1.5   # mplsTunnelName
    - 1.3.6.1.2.1.10.166.3.2.2.1.33  # mplsTunnelStateTransitions
    - 1.3.6.1.2.1.10.166.3.2.2.1.34  # mplsTunnelAdminStatus
    - 1.3.6.1.2.1.10.166.3.2.2.1.35  # mplsTunnelOperStatus
    - 1.3.6.1.2.1.10.166.13.2.6.1.1  # gmplsTunnelErrorLastErrorType
    - 1.3.6.1.2.1.10.166.13.2.6.1.3  # gmplsTunnelErrorReporterType
    - 1.3.6.1.2.1.10.166.13.2.6.1.4  # gmplsTunnelErrorReporter
    - 1.3.6.1.2.1.10.166.13.2.6.1.5  # gmplsTunnelErrorCode
    - 1.3.6.1.2.1.10.166.13.2.6.1.6  # gmplsTunnelErrorSubcode
    - 1.3.6.1.2.1.31.1.1.1.1         # ifName
    - 1.3.6.1.2.1.31.1.1.1.15        # ifHighSpeed
  metrics:
    - name: mplsTunnelOperStatus
      oid: 1.3.6.1.2.1.10.166.3.2.2.1.35
      type: gauge
      help: 1 up, 2 down, 3 testing, 5 dormant
      indexes: &tunnel
        - {labelname: mplsTunnelIndex, type: gauge}
        - {labelname: mplsTunnelInstance, type: gauge}
        - {labelname: mplsTunnelIngressLSRId, type: gauge}
        - {labelname: mplsTunnelEgressLSRId, type: gauge}
      lookups: &tunnel-name
        - labelname: mplsTunnelName
          labels: [mplsTunnelIndex, mplsTunnelInstance, mplsTunnelIngressLSRId, mplsTunnelEgressLSRId]
          oid: 1.3.6.1.2.1.10.166.3.2.2.1.5
          type: DisplayString
    - name: mplsTunnelAdminStatus
      oid: 1.3.6.1.2.1.10.166.3.2.2.1.34
      type: gauge
      help: 1 up, 2 down, 3 testing
      indexes: *tunnel
      lookups: *tunnel-name
    - name: mplsTunnelStateTransitions
      oid: 1.3.6.1.2.1.10.166.3.2.2.1.33
      type: counter
      help: Changes of the operational status
      indexes: *tunnel
      lookups: *tunnel-name
    - name: gmplsTunnelErrorLastErrorType
      oid: 1.3.6.1.2.1.10.166.13.2.6.1.1
      type: EnumAsInfo
      help: The kind of the last error
      enum_values: {0: noError, 1: unknown, 2: protocol, 3: pathComputation, 4: localConfiguration,
                    5: localResources, 6: localOther}
      indexes: *tunnel
      lookups: *tunnel-name
    - name: gmplsTunnelErrorReporter
      oid: 1.3.6.1.2.1.10.166.13.2.6.1.4
      type: InetAddress
      help: Who reported the last error
      indexes: *tunnel
      lookups: *tunnel-name
    - name: gmplsTunnelErrorCode
      oid: 1.3.6.1.2.1.10.166.13.2.6.1.5
      type: gauge
      help: The RSVP error code of the last error
      indexes: *tunnel
      lookups: *tunnel-name
    - name: gmplsTunnelErrorSubcode
      oid: 1.3.6.1.2.1.10.166.13.2.6.1.6
      type: gauge
      help: The RSVP error value of the last error
      indexes: *tunnel
      lookups: *tunnel-name

    - name: ifOperStatus
      oid: 1.3.6.1.2.1.2.2.1.8
      type: gauge
      help: 1 up, 2 down, 7 a lower layer is down
      indexes: &interface
        - {labelname: ifIndex, type: gauge}
      lookups: &interface-name
        - {labelname: ifName, labels: [ifIndex], oid: 1.3.6.1.2.1.31.1.1.1.1, type: DisplayString}
    - name: ifHighSpeed
      oid: 1.3.6.1.2.1.31.1.1.1.15
      type: gauge
      help: The capacity, in Mbit/s
      indexes: *interface
      lookups: *interface-name
    - name: mplsInterfaceTotalBandwidth
      oid: 1.3.6.1.2.1.10.166.2.1.1.1.6
      type: gauge
      help: What LSPs may reserve, in kbit/s
      indexes: *interface
      lookups: *interface-name
    - name: mplsInterfaceAvailableBandwidth
      oid: 1.3.6.1.2.1.10.166.2.1.1.1.7
      type: gauge
      help: What is not reserved, in kbit/s
      indexes: *interface
      lookups: *interface-name
