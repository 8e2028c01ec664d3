# The three deployments, for a Prefect server with a process worker.
# See docs/how-to/run-on-several-machines.md.
# Set ASCERTAIN_SETTINGS to the full path of register.yaml as the worker sees it, then: prefect deploy --all
name: ascertain

# The worker imports the flows from its own installation of ascertain, so there is no code to fetch.
pull: []

definitions:
  pool: &pool
    name: ascertain
  parameters: &parameters
    settings_file: "{{ $ASCERTAIN_SETTINGS }}"

deployments:
  - name: quarterly-audit
    entrypoint: flows.scheduled.quarterly_audit
    parameters: *parameters
    work_pool: *pool
    schedules:
      - cron: "0 6 15 1,4,7,10 *"
        timezone: UTC

  - name: rerun-on-change
    entrypoint: flows.scheduled.rerun_on_change
    parameters: *parameters
    work_pool: *pool
    # A poll that comes while the last one still runs has nothing to add.
    concurrency_limit:
      limit: 1
      collision_strategy: CANCEL_NEW
    schedules:
      - interval: 3600

  - name: send-feedback
    entrypoint: flows.scheduled.send_feedback
    parameters: *parameters
    work_pool: *pool
