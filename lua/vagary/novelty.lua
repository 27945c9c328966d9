return (require "vagary.distance.novelty")
