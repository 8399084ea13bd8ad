# Beam runs the job as a stream, which needs all its slots at once. This scheduler makes do with those that there are.
jobmanager.scheduler: adaptive
jobmanager.adaptive-scheduler.submission.resource-stabilization-timeout: 5 s

# Flink retries nothing unless told to. A node that has run before is not run again.
restart-strategy.type: fixed-delay
restart-strategy.fixed-delay.attempts: 10
restart-strategy.fixed-delay.delay: 2 s
heartbeat.interval: 2 s
heartbeat.timeout: 30 s

# One node at a time on each machine, as a node uses all its cores.
taskmanager.numberOfTaskSlots: 1

# Only names pass through Flink, so it needs little memory.
taskmanager.cpu.cores: 1
taskmanager.memory.task.heap.size: 384m
taskmanager.memory.task.off-heap.size: 128m
taskmanager.memory.managed.size: 256m
taskmanager.memory.network.min: 128m
taskmanager.memory.network.max: 128m
taskmanager.memory.framework.heap.size: 128m
taskmanager.memory.framework.off-heap.size: 128m
taskmanager.memory.jvm-metaspace.size: 256m
taskmanager.memory.jvm-overhead.min: 192m
taskmanager.memory.jvm-overhead.max: 192m

cluster.registration.error-delay: 1 s
jobmanager.retrieve-taskmanager-hostname: false
