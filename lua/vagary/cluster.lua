return (require "vagary.studies.cluster")
